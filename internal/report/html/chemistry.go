package html

import (
	"encoding/binary"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
	"soapmap/internal/report"
)

// chemistry is what the viewer draws between and around the atoms.
type chemistry struct {
	Bonds         links `json:"bonds"`
	HydrogenBonds links `json:"hydrogenBonds"`
	// Contacts are the hydrogen bonds of C–H. They are many and weak, and are drawn only as part of a motif.
	Contacts links `json:"contacts"`
	// Roles lists the sets of descriptors that an atom can be a part of, as their
	// columns, and Role has each atom's set.
	Roles [][]int `json:"roles"`
	Role  array   `json:"role"`
}

// links holds each bonds.Link of each structure, as differences, which are small.
type links struct {
	Starts array `json:"starts"` // of each structure's, and the end of the last
	From   array `json:"from"`   // less that of the link before it in the structure
	To     array `json:"to"`     // less From
	Shifts array `json:"shifts"` // three each
}

// analysis is the chemistry of one structure.
type analysis struct {
	bonds, hydrogenBonds, contacts []bonds.Link
	roles                          []string // by atom: columns, as varints
}

func (b *builder) chemistry(list []*atoms.Structure) chemistry {
	descriptors := b.columns.Of(report.Motif, report.Descriptor)
	names := mapped(descriptors, func(c report.Column) string { return c.Name })
	columns := mapped(descriptors, func(c report.Column) int { return b.index(c.Role, c.Name) })
	analyses, graphs := make([]analysis, len(list)), make([]bonds.Graph, parallel.Workers())
	parallel.For(len(list), func(worker, i int) {
		g, a := &graphs[worker], &analyses[i]
		// A structure whose bonds cannot be found is drawn without them, and loses no run.
		if list[i].Len() == 0 || g.Build(list[i]) != nil {
			a.roles = make([]string, list[i].Len())
			return
		}
		a.bonds, a.roles = g.Links(), rolesOf(g.Len(), motifs.Mark(g, names), columns)
		for _, link := range g.HydrogenLinks() {
			if slices.ContainsFunc(g.Of(link.From), func(donor bonds.Bond) bool { return g.Elements[donor.To].String() == "C" }) {
				a.contacts = append(a.contacts, link)
			} else {
				a.hydrogenBonds = append(a.hydrogenBonds, link)
			}
		}
	})
	c := chemistry{
		Bonds:         b.links(mapped(analyses, func(a analysis) []bonds.Link { return a.bonds })),
		HydrogenBonds: b.links(mapped(analyses, func(a analysis) []bonds.Link { return a.hydrogenBonds })),
		Contacts:      b.links(mapped(analyses, func(a analysis) []bonds.Link { return a.contacts })),
	}
	c.Roles, c.Role = b.roles(analyses)
	return c
}

// rolesOf turns the atoms of each descriptor into the descriptors of each atom.
func rolesOf(count int, marked [][]int, columns []int) []string {
	roles, last := make([][]byte, count), make([]int, count)
	for k, members := range marked {
		for _, atom := range members {
			if last[atom] <= k {
				roles[atom], last[atom] = binary.AppendUvarint(roles[atom], uint64(columns[k])), k+1
			}
		}
	}
	return mapped(roles, func(role []byte) string { return string(role) })
}

func (b *builder) roles(analyses []analysis) (distinct [][]int, ofAtom array) {
	distinct = [][]int{}
	var codes []int
	index := map[string]int{}
	for _, a := range analyses {
		for _, role := range a.roles {
			code, seen := index[role]
			if !seen {
				code, index[role], distinct = len(distinct), len(distinct), append(distinct, varints([]byte(role)))
			}
			codes = append(codes, code)
		}
	}
	return distinct, b.whole(codes)
}

func varints(encoded []byte) []int {
	numbers := []int{}
	for len(encoded) > 0 {
		n, length := binary.Uvarint(encoded)
		numbers, encoded = append(numbers, int(n)), encoded[length:]
	}
	return numbers
}

func (b *builder) links(byStructure [][]bonds.Link) links {
	starts := make([]int, len(byStructure)+1)
	for i, list := range byStructure {
		starts[i+1] = starts[i] + len(list)
	}
	total := starts[len(byStructure)]
	from, to, shifts := make([]int, 0, total), make([]int, 0, total), make([]int, 0, 3*total)
	for _, list := range byStructure {
		before := 0
		for _, link := range list {
			from, to, shifts = append(from, link.From-before), append(to, link.To-link.From), append(shifts, link.Shift[:]...)
			before = link.From
		}
	}
	return links{b.whole(starts), b.whole(from), b.whole(to), b.whole(shifts)}
}
