package fit

import (
	"math"
	"slices"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
)

// Each list of Seen takes at most 8 MB.
const seenWords = 1 << 20

// Seen lists the structures that a fit's input had with their labels, on any side
// of the split, so that none is selected again.
type Seen struct {
	// Signatures find a structure in any cell, orientation or order of atoms. They
	// are in the form of duplicates.FromWords.
	Signatures []int
	// Fingerprints are of those that found no room there, and find exact copies.
	Fingerprints []int
}

// seen is empty where a file stands in for SOAP, as the structures may then be
// mere placeholders.
func (r *Result) seen() (seen Seen) {
	if r.Recipe.SOAP == nil {
		return seen
	}
	labelled, signatures := r.labelledSignatures()
	for i, entry := range r.Data.Entries {
		if !labelled[i] {
			continue
		}
		if i < len(signatures) {
			if longer := signatures[i].AppendWords(seen.Signatures); len(longer) <= seenWords {
				seen.Signatures = longer
				continue
			}
		}
		if len(seen.Fingerprints) < seenWords {
			seen.Fingerprints = append(seen.Fingerprints, entry.Fingerprint)
		}
	}
	return seen
}

// labelledSignatures reads the input again for what the first pass has not kept.
// If it is gone, as it may be after a sharded fit, there are no signatures.
func (r *Result) labelledSignatures() (labelled []bool, signatures []duplicates.Signature) {
	n, table := len(r.Data.Entries), r.Data.Fitted()
	labelled, tabled := make([]bool, n), make([]bool, n)
	for row, s := range table.Samples {
		isLabelled := s.Split != sample.Unlabelled && (table.Y == nil || !slices.ContainsFunc(table.Y.RawRowView(row), math.IsNaN))
		labelled[s.Structure], tabled[s.Structure] = labelled[s.Structure] || isLabelled, true
	}
	// A lone structure may be huge, and slow to sign.
	if signatures = r.Data.Signatures; (signatures != nil || n == 1) && !slices.Contains(tabled, false) {
		return labelled, signatures
	}
	var collector duplicates.Collector
	err := r.Data.Each(0, n, func(i int, s *atoms.Structure) error {
		if labelled[i] = labelled[i] || !tabled[i] && r.hasLabels(s); signatures == nil {
			collector.Add(s)
		}
		return nil
	})
	if err == nil && signatures == nil {
		signatures = collector.Signatures()
	}
	return labelled, signatures
}

// hasLabels judges a structure that samples.limit has kept out of the table.
func (r *Result) hasLabels(s *atoms.Structure) bool {
	centres := dataset.Centres(s, r.Config.SOAP.Centers)
	for j, t := range r.Map.Model.Targets {
		var classes []string
		if t.Classes != nil {
			classes = t.Classes.Names
		}
		isKnown := func(atom int) bool {
			return !math.IsNaN(dataset.KnownValue(s, atom, centres, r.Config.Targets[j], classes, r.Config.Samples))
		}
		if !isKnown(-1) && !slices.ContainsFunc(centres, isKnown) {
			return false
		}
	}
	return true
}
