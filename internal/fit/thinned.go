package fit

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/target"
)

// The pictures of a projection draw every nth structure, with n large enough
// for these bounds, so that a trajectory of any length takes the same memory.
const drawnAtoms = 1_000_000

// Thinned keeps every nth structure of a projection, and doubles n when it is full.
type Thinned struct {
	doublings int
	model     *Model
	rows      []thinnedRow
	atoms     int
}

type thinnedRow struct {
	sample.Sample // whose Structure counts over the whole input
	structure     *atoms.Structure
	of            target.Composition
	outputs, y    []float64
	novelty       float64
}

// Every returns n.
func (t *Thinned) Every() int { return 1 << t.doublings }

// Add takes the next batch.
func (t *Thinned) Add(batch *Projected) {
	t.model = batch.Model
	for i, s := range batch.Samples {
		row := thinnedRow{Sample: s, structure: batch.Structures[s.Structure], of: batch.Of(i), novelty: batch.Novelty[i]}
		if row.Structure += batch.First; row.Structure%t.Every() != 0 {
			continue
		}
		if row.outputs = mat.Row(nil, i, batch.Outputs); batch.Y != nil {
			row.y = mat.Row(nil, i, batch.Y)
		}
		t.keep(row)
	}
	for (len(t.rows) > MostShown || t.atoms > drawnAtoms) && t.rows[len(t.rows)-1].Structure > 0 {
		rows := t.rows
		t.doublings, t.rows, t.atoms = t.doublings+1, nil, 0
		for _, row := range rows {
			if row.Structure%t.Every() == 0 {
				t.keep(row)
			}
		}
	}
}

func (t *Thinned) keep(row thinnedRow) {
	if len(t.rows) == 0 || t.rows[len(t.rows)-1].Structure != row.Structure {
		t.atoms += row.structure.Len()
	}
	t.rows = append(t.rows, row)
}

// Joined returns what is kept, as one batch.
func (t *Thinned) Joined() *Projected {
	all, n := &Projected{}, len(t.rows)
	var outputs, y, novelty []float64
	for i, row := range t.rows {
		if i == 0 || t.rows[i-1].Structure != row.Structure {
			all.Structures = append(all.Structures, row.structure)
		}
		row.Structure = len(all.Structures) - 1
		all.Samples = append(all.Samples, row.Sample)
		outputs, y, novelty = append(outputs, row.outputs...), append(y, row.y...), append(novelty, row.novelty)
	}
	all.Predictions = Predictions{t.model, mat.NewDense(n, len(outputs)/n, outputs), novelty, func(row int) target.Composition { return t.rows[row].of }}
	if y != nil {
		all.Y = mat.NewDense(n, len(y)/n, y)
	}
	return all
}
