package soap

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
	"soapmap/internal/neighbors"
)

const (
	// LargeStructure is the number of atoms above which all threads work on one
	// structure and share its cell list.
	LargeStructure = 2048
	// chunk is the most atoms of a larger set that a thread takes at a time.
	chunk = 256
)

// Sites are some centres of a structure.
type Sites struct {
	Structure *atoms.Structure
	Atoms     []int
}

// Atoms overwrites dst with a compact row for each listed atom, in order. The
// cell list of the last large structure is kept for the next call, so a
// structure must not change once it has been passed.
func (c *Calculator) Atoms(dst *mat.Dense, sites []Sites) error {
	type task struct {
		Sites
		row int
	}
	var small, large []task
	rows := 0
	for _, s := range sites {
		if s.Structure.Len() > LargeStructure {
			large = append(large, task{s, rows})
		} else {
			for lo := 0; lo < len(s.Atoms); lo += chunk {
				small = append(small, task{Sites{s.Structure, s.Atoms[lo:min(lo+chunk, len(s.Atoms))]}, rows + lo})
			}
		}
		rows += len(s.Atoms)
	}
	c.checkShape(dst, rows)

	err := c.each(len(small), func(w *workspace, i int) error {
		if err := c.prepare(&w.list, small[i].Structure); err != nil {
			return err
		}
		return w.atomRows(dst, small[i].row, small[i].Sites, &w.list)
	})
	if err != nil {
		return err
	}
	for _, t := range large {
		list, err := c.sharedList(t.Structure)
		if err != nil {
			return err
		}
		const step = chunk / 8 // calls are short, so finer pieces keep all threads busy
		err = c.each((len(t.Atoms)+step-1)/step, func(w *workspace, i int) error {
			return w.atomRows(dst, t.row+i*step, Sites{t.Structure, t.Atoms[i*step : min((i+1)*step, len(t.Atoms))]}, list)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *workspace) atomRows(dst *mat.Dense, firstRow int, sites Sites, list *neighbors.List) error {
	for i, atom := range sites.Atoms {
		scale, err := w.powerSpectrum(sites.Structure, list, atom)
		if err != nil {
			return err
		}
		w.writeRow(dst.RawRowView(firstRow+i), w.parts, w.spectrum, scale)
	}
	return nil
}

// each runs n tasks in parallel, each with a workspace of its own.
func (c *Calculator) each(n int, task func(w *workspace, i int) error) error {
	workspaces := make([]*workspace, min(n, parallel.Workers()))
	for i := range workspaces {
		workspaces[i] = c.workspaces.Get().(*workspace)
		defer c.workspaces.Put(workspaces[i])
	}
	return parallel.Try(n, func(worker, i int) error { return task(workspaces[worker], i) })
}

// sharedList returns the cell list of a large structure, and remembers it.
func (c *Calculator) sharedList(s *atoms.Structure) (*neighbors.List, error) {
	last := &c.lastLarge
	last.Lock()
	defer last.Unlock()
	if last.structure != s {
		last.structure, last.list = nil, new(neighbors.List)
		if err := c.prepare(last.list, s); err != nil {
			return nil, err
		}
		last.structure = s
	}
	return last.list, nil
}
