// Package vaspxml reads the ionic steps of VASP's vasprun.xml.
package vaspxml

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// Recognize reports whether the text is XML with VASP's root element.
func Recognize(src *parse.Source) bool {
	return src.Opens("<") && steps.Has(src.Head(1<<10), "<modeling")
}

type reader struct {
	steps.Run
	tags
	job
}

type job struct {
	header
	step
	count         int
	inCalculation bool
}

// step gathers what comes before an ionic step's energies.
type step struct {
	line       int
	cell       atoms.Cell
	fractional []float64
	forces     []float64
	stress     []float64
	iterations int
	inner      energies // of the last electronic iteration
	change     float64
	warnings   []string
}

// Read emits each ionic step that has an energy.
func Read(src *parse.Source) error {
	r := reader{Run: steps.Run{Source: src}, tags: tags{src: src}}
	for !r.IsStopped() && r.next() {
		if err := r.readElement(); err != nil {
			return r.End(err)
		}
	}
	return r.End(nil)
}

func (r *reader) readElement() error {
	switch element := r.element(); string(element) {
	case "modeling":
		r.Begin()
		r.job = job{}
	case "/modeling":
		if r.Finish(); r.IsUnrelaxed(r.count) {
			r.Last().Warn(steps.Unrelaxed)
		}
	case "parameters":
		r.readParameters()
	case "array":
		if string(r.name()) == "atoms" {
			return r.readElements()
		}
	case "calculation":
		r.inCalculation = true
	case "/calculation":
		r.inCalculation = false
	case "scstep":
		before := r.inner.free
		r.inner, _ = r.readEnergies("/scstep") // a diverged iteration may be followed by good ones
		r.iterations, r.change = r.iterations+1, r.inner.free-before
	case "structure":
		if len(r.name()) > 0 { // initialpos, finalpos or primitive_cell
			r.skip("/structure")
		} else {
			r.line = r.Number()
		}
	case "varray":
		r.readArray(string(r.name()))
	case "energy":
		r.endStep()
	case "eigenvalues", "dos", "projected", "dielectricfunction", "dynmat":
		r.skip("/" + string(element))
	}
	return nil
}

func (r *reader) readArray(name string) {
	var err error
	switch name {
	case "basis":
		var rows []float64
		if rows, err = r.readRows(3, "cell vector's component"); err == nil {
			r.cell = atoms.Cell{Vectors: matrix(rows), Periodic: [3]bool{true, true, true}}
		}
	case "positions":
		r.fractional, err = r.readRows(len(r.elements), "coordinate")
	case "forces":
		if r.forces, err = r.readRows(len(r.elements), "force"); err != nil {
			r.warnings, err = append(r.warnings, "the forces are left out: "+err.Error()), nil
		}
	case "stress":
		if rows, err := r.readRows(3, "stress"); err != nil {
			r.warnings = append(r.warnings, "the stress is left out: "+err.Error())
		} else {
			r.stress = steps.Stress(matrix(rows), steps.Kilobar)
		}
	}
	if err != nil {
		r.Spoil("%v", err)
	}
}

func matrix(rows []float64) [3]atoms.Vec {
	return [3]atoms.Vec{atoms.Vec(rows), atoms.Vec(rows[3:]), atoms.Vec(rows[6:])}
}

// endStep reads the energies that complete a step.
func (r *reader) endStep() {
	outer, err := r.readEnergies("/energy")
	if r.isCut() || r.line == 0 {
		return
	}
	if err != nil {
		r.Spoil("%v", err)
	} else if r.fractional == nil || !r.cell.HasVectors() {
		r.Spoil("the step has no positions or no cell")
	}
	s := &atoms.Structure{Line: r.line, Elements: slices.Clone(r.elements), Cell: r.cell, Warnings: r.warnings}
	s.Positions = make([]atoms.Vec, len(r.fractional)/3)
	for i := range s.Positions {
		s.Positions[i] = r.cell.Cartesian(atoms.Vec(r.fractional[3*i:]))
	}
	if len(s.Positions) != s.Len() || r.forces != nil && len(r.forces) != len(r.fractional) {
		r.Spoil("the list of atoms changes within the step")
	}
	r.setEnergies(s, outer)
	if r.stress != nil {
		s.SetProperty("stress", r.stress)
	}
	if r.forces != nil {
		steps.SetForces(s, r.forces)
	}
	if r.IsUnconverged(r.iterations, r.change) {
		s.Warn(steps.Unconverged)
	}
	r.Add(s)
	r.step, r.count = step{}, r.count+1
}

// setEnergies works around the step's own e_0_energy, which is wrong before
// VASP 6, and the last iteration's, which lacks corrections such as D3.
func (r *reader) setEnergies(s *atoms.Structure, outer energies) {
	// Under PSTRESS the step's energies include PV, unlike those of the OUTCAR.
	work := r.pressure * s.Cell.Volume()
	if r.iterations > 0 && math.Abs(outer.free-work-r.inner.free) > math.Abs(outer.free-r.inner.free) {
		work = 0
	}
	free := outer.free - work
	switch {
	case r.iterations > 0:
		s.SetProperty("energy", tidy(free+r.inner.zero-r.inner.free))
	case !r.inCalculation: // a machine-learned force field took this step
		s.SetProperty("ml_energy", tidy(free))
		return
	case math.Abs(outer.zero-outer.free) < math.Abs(outer.zero):
		s.SetProperty("energy", tidy(outer.zero-work))
	default: // before VASP 6 it stands under the name of its neighbour
		s.SetProperty("energy", tidy(outer.withoutEntropy-work))
	}
	if energy, _ := s.Property("energy").(float64); math.IsNaN(energy) {
		r.Spoil("the last electronic iteration has no finite energy; the calculation may have diverged")
	}
	s.SetProperty("free_energy", tidy(free))
	if work != 0 {
		s.SetProperty("enthalpy", outer.free)
	}
}

// tidy rounds a sum to the eight decimals of its terms.
func tidy(x float64) float64 { return math.Round(x*1e8) / 1e8 }
