package curate

import (
	"slices"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/atoms"
	"soapmap/internal/base/progress"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
)

// sift reads the known structures, and puts out those of the pool that are the
// same as one of them, of the model's, or of the earlier ones. visit, if set, gets
// the known samples.
func (p *Pool) sift(count int, visit func(*kernels.Samples, []atoms.Element) error) (err error) {
	p.out = make([]bool, len(p.Catalogue.Entries))
	var seen fit.Seen
	if p.Model != nil {
		if seen = p.Model.Seen; p.Shape == p.Model.Shape && (seen.Signatures == nil || seen.Fingerprints != nil) {
			err = p.siftPlaces(p.Model)
		}
	}
	var known []duplicates.Signature
	var exact []int
	if err == nil && p.Known != nil {
		known, exact, err = p.readKnown(visit)
	}
	// Copies of a pooled vector are at no distance from it, so diversity needs no
	// signatures. Where a file stands in for SOAP, the structures may be placeholders.
	distinct := p.Unique || p.Extractor.Recipe.SOAP != nil && (p.Model != nil || p.Shape.Atoms)
	if err != nil || !distinct && p.Known == nil {
		return err
	}
	trained, err := duplicates.FromWords(seen.Signatures)
	if err != nil {
		return err
	}
	signatures, err := sign(p.Catalogue, p.Progress)
	if err != nil {
		return err
	}
	left := p.leave(signatures, append(known, trained...), append(exact, seen.Fingerprints...), distinct, count)
	p.out = slices.Repeat([]bool{true}, len(p.out))
	for _, i := range left {
		p.out[i] = false
	}
	return nil
}

// leave returns the structures that are not the same as a known one or, with
// distinct, as an earlier one. If those are fewer than count, small displacements
// are what the pool is made of, and only copies go.
func (p *Pool) leave(signatures, known []duplicates.Signature, fingerprints []int, distinct bool, count int) []int {
	slices.Sort(fingerprints)
	all := p.Structures(p.candidates())
	unlisted := slices.DeleteFunc(slices.Clone(all), func(i int) bool {
		_, isListed := slices.BinarySearch(fingerprints, p.Catalogue.Entries[i].Fingerprint)
		return isListed
	})
	sieve := func(same func(a, b duplicates.Signature) bool, repeats func([]duplicates.Signature) []bool) (unknown, left []int) {
		if unknown = without(unlisted, duplicates.Among(known, at(signatures, unlisted), same)); !distinct {
			return unknown, unknown
		}
		return unknown, without(unknown, repeats(at(signatures, unknown)))
	}
	unknown, left := sieve(duplicates.Signature.Matches, matchesEarlier)
	if differing := len(left); differing < count && !p.Unique {
		if unknown, left = sieve(duplicates.Signature.IsCopy, duplicates.Copies); len(left) > differing {
			p.Warn("only %d of the structures are new by more than %s, so some picks are nearly the same as others; --unique leaves those out",
				differing, duplicates.Tolerance)
		}
	}
	p.KnownCount, p.Duplicates = p.KnownCount+len(all)-len(unknown), len(unknown)-len(left)
	return left
}

func matchesEarlier(signatures []duplicates.Signature) []bool {
	marks := make([]bool, len(signatures))
	for k, first := range duplicates.Find(signatures) {
		marks[k] = first >= 0
	}
	return marks
}

func at(signatures []duplicates.Signature, structures []int) []duplicates.Signature {
	some := make([]duplicates.Signature, len(structures))
	for k, i := range structures {
		some[k] = signatures[i]
	}
	return some
}

// without returns the structures that have no mark.
func without(structures []int, marks []bool) (left []int) {
	for k, i := range structures {
		if !marks[k] {
			left = append(left, i)
		}
	}
	return left
}

func sign(catalogue *dataset.Catalogue, reporter *progress.Reporter) ([]duplicates.Signature, error) {
	stage := reporter.Stage("duplicates", len(catalogue.Entries))
	defer stage.Done()
	var collector duplicates.Collector
	err := catalogue.Each(0, len(catalogue.Entries), func(_ int, s *atoms.Structure) error {
		collector.Add(s)
		stage.Add(1)
		return nil
	})
	return collector.Signatures(), err
}

// readKnown goes through the known structures once, as they may come from a pipe.
func (p *Pool) readKnown(visit func(*kernels.Samples, []atoms.Element) error) (_ []duplicates.Signature, fingerprints []int, _ error) {
	stage := p.Progress.Stage("known", 0)
	defer stage.Done()
	batcher := features.Batcher{Extractor: p.Extractor, Shape: p.Shape, Visit: func(batch *kernels.Samples, items []features.Item) error {
		elements := make([]atoms.Element, 0, batch.Len())
		for _, item := range items {
			for _, atom := range item.Atoms {
				if p.Shape.Atoms {
					elements = append(elements, item.Structure.Elements[atom])
				}
			}
		}
		return visit(batch, elements[:batch.Len()])
	}}
	var collector duplicates.Collector
	foreign := 0
	for s, err := range p.Known.Structures() {
		if err != nil {
			return nil, nil, err
		}
		collector.Add(s)
		fingerprints = append(fingerprints, dataset.Fingerprint(s))
		if stage.Add(1); visit == nil {
			continue
		}
		if soap := p.Extractor.Recipe.SOAP; dataset.Acceptor(soap.Species, soap.Centers, "")(s) != nil {
			foreign++
		} else if err := batcher.Add(features.Item{Structure: s, Atoms: dataset.Centres(s, soap.Centers)}); err != nil {
			return nil, nil, err
		}
	}
	if foreign > 0 {
		p.Warn("%d of the %d known structures do not steer the picks, as they have other elements than %s, or no centre",
			foreign, len(fingerprints), atoms.Symbols(p.Extractor.Recipe.SOAP.Species))
	}
	return collector.Signatures(), fingerprints, batcher.Flush()
}
