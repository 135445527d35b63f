package motifs

import (
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
)

// batchAtoms bounds the structures that wait to be described in parallel.
const batchAtoms = 20_000

// Survey describes a stream of samples, which are all structures or all atoms.
// The zero value is ready for use.
type Survey struct {
	rows     []row
	waiting  []request
	atoms    int
	workers  []worker
	atomic   bool
	elements []atoms.Element // of the first structure
	mixed    bool            // a later one has other elements, or another order
}

type request struct {
	*atoms.Structure
	sites    []int
	numbered bool
}

// row holds the motifs of one sample.
type row struct {
	entries   []entry
	molecules int    // 0 if the structure is not made of molecules
	formula   string // of most of its molecules
}

// entry is the sum of a motif's values, or the mean if it is a measure.
type entry struct {
	key   key
	value float64
}

// Add takes the next samples: the given atoms of s or, without any, s itself.
func (v *Survey) Add(s *atoms.Structure, sites []int) {
	if v.elements == nil {
		v.elements, v.atomic = s.Elements, sites != nil
	}
	v.mixed = v.mixed || !slices.Equal(v.elements, s.Elements)
	v.waiting = append(v.waiting, request{s, sites, !v.mixed && !v.atomic})
	if v.atoms += s.Len(); v.atoms >= batchAtoms {
		v.flush()
	}
}

func (v *Survey) flush() {
	if v.workers == nil {
		v.workers = make([]worker, parallel.Workers())
	}
	rows := make([][]row, len(v.waiting))
	parallel.For(len(rows), func(worker, i int) { rows[i] = v.workers[worker].describe(v.waiting[i]) })
	for _, some := range rows {
		v.rows = append(v.rows, some...)
	}
	clear(v.waiting)
	v.waiting, v.atoms = v.waiting[:0], 0
}

type worker struct {
	graph   bonds.Graph
	census  census
	entries []entry
	counts  []int
	index   index
}

// describe gives empty rows to a structure that is too crowded to have bonds.
func (w *worker) describe(r request) []row {
	rows := make([]row, max(1, len(r.sites)))
	if w.graph.Build(r.Structure) != nil {
		return rows
	}
	c := &w.census
	c.start(&w.graph, r.numbered)
	w.entries, c.found = w.entries[:0], func(k key, value float64, _ []int) { w.entries = append(w.entries, entry{k, value}) }
	c.visitStructure()
	shared := len(w.entries)
	for i, atom := range r.sites {
		w.entries = w.entries[:shared]
		c.visit(atom)
		rows[i].entries = slices.Clone(w.entries)
	}
	if r.sites == nil {
		rows[0] = w.sumOverAtoms()
	}
	return rows
}

func (w *worker) sumOverAtoms() row {
	c := &w.census
	w.index.reset()
	w.counts = append(w.counts[:0], make([]int, len(w.entries))...)
	newPlace := func(k key) int {
		w.entries, w.counts = append(w.entries, entry{key: k}), append(w.counts, 0)
		return len(w.entries) - 1
	}
	c.found = func(k key, value float64, _ []int) {
		place := w.index.place(k, newPlace)
		w.entries[place].value += value
		w.counts[place]++
	}
	for atom := range c.Len() {
		c.visit(atom)
	}
	r := row{entries: slices.Clone(w.entries)}
	for i, e := range r.entries {
		if e.key.isMeasure() {
			r.entries[i].value /= math.Max(1, float64(w.counts[i]))
		}
	}
	if bonds.AreMolecules(c.fragments) {
		r.molecules, r.formula = len(c.fragments), c.commonestFormula()
	}
	return r
}

// commonestFormula returns that of more than half of the molecules, or "".
func (c *census) commonestFormula() string {
	counts := map[string]int{}
	var molecule atoms.Structure
	for _, f := range c.fragments {
		molecule.Elements = molecule.Elements[:0]
		for _, atom := range f.Atoms {
			molecule.Elements = append(molecule.Elements, c.Elements[atom])
		}
		formula := molecule.Formula()
		if counts[formula]++; 2*counts[formula] > len(c.fragments) {
			return formula
		}
	}
	return ""
}
