package cif

import (
	"cmp"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
)

type verdict uint8

const (
	undecided verdict = iota
	kept
	dropped
)

// settleDisorder keeps the majority: the best occupied disorder group of each
// region, and of other partly occupied sites that exclude each other the best
// occupied one, unless a vacancy is likelier than all of them together.
func (b *block) settleDisorder(s *atoms.Structure, images []image) ([]image, error) {
	verdicts := make([]verdict, len(images))
	dropMinorGroups(images, s.Cell, verdicts)
	var open []int
	var labels []string
	for i, image := range images {
		if !image.isPartial() && verdicts[i] == undecided {
			verdicts[i] = kept
			continue
		}
		if b.RefuseDisorder {
			return nil, b.ErrorAt(image.line, "the site %s is partly occupied or disordered, and input.disorder is error; set it to majority to keep the likeliest atoms", image.label)
		}
		if open = append(open, i); i == 0 || image.site != images[i-1].site {
			labels = append(labels, image.label)
		}
	}
	if open == nil {
		return images, nil
	}
	neighbors := newNeighbors(images, s.Cell)
	dropOverlappingCopies(neighbors, open, verdicts)
	slices.SortStableFunc(open, func(i, j int) int {
		return cmp.Or(cmp.Compare(images[j].occupancy, images[i].occupancy), cmp.Compare(images[i].operator, images[j].operator))
	})
	keepLikeliest(neighbors, open, verdicts, 0.5)
	if !slices.Contains(verdicts, kept) {
		keepLikeliest(neighbors, open, verdicts, 0)
	}
	var result []image
	for i, image := range images {
		if verdicts[i] == kept {
			result = append(result, image)
		}
	}
	s.Warn("partial occupancy or disorder at %s: the majority is kept, %d of %d atom positions (input.disorder)",
		parse.Some(labels, len(labels)), len(result), len(images))
	return result, nil
}

// dropOverlappingCopies handles negative disorder groups: molecules that overlap
// their own images. Of those, whole copies are kept or dropped.
func dropOverlappingCopies(n *neighbors, open []int, verdicts []verdict) {
	type key struct {
		assembly, group string
		operator        int
	}
	keyOf := func(i int) key { return key{n.images[i].assembly, n.images[i].group, n.images[i].operator} }
	members := slices.DeleteFunc(slices.Clone(open), func(i int) bool { return !strings.HasPrefix(n.images[i].group, "-") })
	slices.SortStableFunc(members, func(i, j int) int { return cmp.Compare(n.images[i].operator, n.images[j].operator) })
	overlaps := map[key]bool{}
	for _, i := range members {
		own := keyOf(i)
		for _, j := range n.tooClose(i) {
			if other := keyOf(j); other == (key{own.assembly, own.group, other.operator}) && other.operator < own.operator && !overlaps[other] {
				overlaps[own] = true
			}
		}
	}
	for _, i := range members {
		if overlaps[keyOf(i)] {
			verdicts[i] = dropped
		}
	}
}

// keepLikeliest goes through open, and keeps an image that has room if it is in
// a chosen group, or if its spot is occupied at least that often.
func keepLikeliest(n *neighbors, open []int, verdicts []verdict, least float64) {
	for _, i := range open {
		if verdicts[i] != undecided {
			continue
		}
		rivals, total := n.tooClose(i), n.images[i].occupancy
		if slices.ContainsFunc(rivals, func(j int) bool { return verdicts[j] == kept }) {
			verdicts[i] = dropped
			continue
		}
		for _, j := range rivals {
			if verdicts[j] == undecided {
				total += n.images[j].occupancy
			}
		}
		if total > least-1e-3 || n.images[i].group != "" {
			verdicts[i] = kept
			for _, j := range rivals {
				verdicts[j] = dropped
			}
		}
	}
}
