package vaspout

import (
	"bytes"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

func (r *reader) readCell() {
	r.cell = atoms.Cell{Periodic: [3]bool{true, true, true}}
	for axis := range r.cell.Vectors {
		line, _ := r.Line()
		if err := steps.Numbers(r.cell.Vectors[axis][:], line, "cell vector's component"); err != nil {
			r.Spoil("%v", err)
			return
		}
	}
}

// readTable reads a row for each atom: its position and, in six columns, its force.
func (r *reader) readTable(columns int) {
	total := len(r.elements)
	r.line, r.positions, r.forces = r.Number()+1, []atoms.Vec{}, nil
	var row [6]float64
	for len(r.positions) < total {
		line, _ := r.Line()
		err := steps.Numbers(row[:columns], line, "force")
		if err != nil && steps.Numbers(row[:3], line, "") == nil {
			r.warnings = append(r.warnings, "the forces are left out: "+err.Error())
			columns, r.forces = 3, nil
		} else if err != nil {
			r.Spoil("%v (atom %d of %d)", steps.Numbers(row[:3], line, "coordinate"), len(r.positions)+1, total)
			return
		}
		r.positions = append(parse.Grow(r.positions, 1, total), atoms.Vec(row[:3]))
		if columns == len(row) {
			r.forces = append(parse.Grow(r.forces, 3, 3*total), row[3:]...)
		}
	}
}

// readStress reads xx, yy, zz, xy, yz and zx.
func (r *reader) readStress(text []byte) {
	var x [6]float64
	if err := steps.Numbers(x[:], text, "stress"); err != nil {
		r.warnings = append(r.warnings, "the stress is left out: "+err.Error())
		return
	}
	r.stress = steps.Stress([3]atoms.Vec{{x[0], x[3], x[5]}, {x[3], x[1], x[4]}, {x[5], x[4], x[2]}}, steps.Kilobar)
}

// readMoment reads the cell's magnetic moment, if spins are collinear.
func (r *reader) readMoment(line []byte) {
	_, text, _ := bytes.Cut(line, []byte("magnetization"))
	r.magmom = nil
	if x, ok := textio.Float(textio.Trim(text)); len(text) > 0 && ok {
		r.magmom = []float64{x}
	}
}

// readMoments reads the last column of the table of local moments. VASP prints
// it within a step, or only after the last.
func (r *reader) readMoments() {
	for range 3 { // an empty line, the headings and a rule
		r.Line()
	}
	var moments []float64
	for range r.elements {
		line, _ := r.Line()
		line = textio.Trim(line)
		x, ok := textio.Float(line[bytes.LastIndexByte(line, ' ')+1:])
		if !ok {
			return
		}
		moments = append(moments, x)
	}
	if r.iterations > 0 {
		r.magmoms = moments
	} else if last := r.Last(); last.Line == r.lastLine && last.Property("magmom") != nil {
		setMoments(last, moments)
	}
}

func setMoments(s *atoms.Structure, moments []float64) {
	if len(moments) == s.Len() && s.AtomProperty("magmoms") == nil {
		s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: "magmoms", Width: 1, Values: moments})
	}
}
