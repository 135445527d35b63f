package html

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

// structures holds those of the shown samples. One that is left out has no atoms.
type structures struct {
	Files     []string `json:"files"`
	File      array    `json:"file"`
	Starts    array    `json:"starts"` // of each one's atoms, and the end of the last
	Periodic  array    `json:"periodic"`
	Cells     array    `json:"cells"`
	Elements  array    `json:"elements"`
	Positions array    `json:"positions"`

	// By atomic number.
	Symbols []string  `json:"symbols"`
	Radii   []float64 `json:"radii"`
}

func newStructures(r *report.Result, origins []int, input *view.Input) structures {
	var (
		files              []string
		periodic, elements []int
		cells, positions   []float64
	)
	starts := []int{0}
	for _, index := range origins {
		s := input.Structures[index]
		if s == nil {
			s = &atoms.Structure{}
		}
		files = append(files, r.Origins[index].File)
		axes := 0
		for axis, vector := range s.Cell.Vectors {
			cells = append(cells, vector[:]...)
			if s.Cell.Periodic[axis] {
				axes |= 1 << axis
			}
		}
		for i, e := range s.Elements {
			elements, positions = append(elements, int(e)), append(positions, s.Positions[i][:]...)
		}
		periodic, starts = append(periodic, axes), append(starts, len(elements))
	}
	names, codes := view.Categories(files)
	all := structures{
		Files: names, File: exact(codes), Starts: exact(starts), Periodic: exact(periodic),
		Cells: single(cells), Elements: exact(elements), Positions: coordinates(positions),
	}
	for e := range atoms.LastElement + 1 {
		all.Symbols, all.Radii = append(all.Symbols, e.String()), append(all.Radii, e.CovalentRadius())
	}
	return all
}

// coordinates keeps positions to better than 1e-4 Å.
func coordinates(positions []float64) array {
	if low, high := view.Extent(positions); max(-low, high) > 1000 {
		return exact(positions)
	}
	return single(positions)
}

// contributions returns for each target a value per atom of the page's
// structures, NaN where the atom is no centre. It is nil if r has none.
func contributions(r *report.Result, origins []int, input *view.Input) [][]float64 {
	if r.Structures == nil || r.Structures.Contributions == nil {
		return nil
	}
	starts, total := map[int]int{}, 0
	for _, index := range origins {
		if s := input.Structures[index]; s != nil {
			starts[index] = total
			total += s.Len()
		}
	}
	values := make([][]float64, len(r.Targets))
	for t := range values {
		values[t] = slices.Repeat([]float64{math.NaN()}, total)
		for row, centre := range r.Structures.Centres {
			if start, ok := starts[centre.Structure]; ok {
				values[t][start+centre.Atom] = r.Structures.Contributions.At(row, t)
			}
		}
	}
	return values
}
