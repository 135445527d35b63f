// Package vaspout reads the ionic steps of VASP's OUTCAR.
package vaspout

import (
	"bytes"
	"errors"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// Recognize reports whether the text starts with VASP's version, as the log on
// standard output does not, or lists potentials as only an OUTCAR does.
func Recognize(src *parse.Source) bool {
	head := textio.Trim(bytes.TrimPrefix(src.Head(parse.HeadBytes), []byte("\uFEFF")))
	return isVersion(head) && steps.Has(head, "executed on") ||
		steps.Has(head, " POTCAR:  ") && steps.Has(head, " VRHFIN") && steps.Has(head, " INCAR:")
}

func isVersion(line []byte) bool {
	return steps.Starts(line, "vasp.") && len(line) > len("vasp.") && line[len("vasp.")]-'0' <= 9
}

const endMark = "General timing and accounting"

type reader struct {
	steps.Run
	job
}

type job struct {
	header
	step
	cell      atoms.Cell
	count     int // of steps, with or without positions
	lastLine  int // where the last step starts; -1 if it was left out
	isRelaxed bool
}

// step gathers what comes before an ionic step's energy.
type step struct {
	line          int
	positions     []atoms.Vec
	forces        []float64
	stress        []float64
	magmom        []float64
	magmoms       []float64
	freeEnergy    any
	iterations    int
	change        float64
	isUnconverged bool
	warnings      []string
}

// Read emits each ionic step that has an energy and positions.
func Read(src *parse.Source) error {
	r := reader{Run: steps.Run{Source: src, EndMark: endMark}}
	r.Begin()
	for line, ok := r.Line(); ok; line, ok = r.Line() {
		// Most lines are rows of numbers.
		if line = textio.Trim(line); len(line) > 0 && line[0]-'0' > 9 {
			if err := r.readLine(line); err != nil {
				return r.End(err)
			}
		}
	}
	return r.End(nil)
}

func (r *reader) readLine(line []byte) error {
	switch {
	case line[0] == '-':
		r.readRule(line)
	case steps.Starts(line, "total energy-change"):
		r.change, _ = steps.After(line, ":", "")
	case steps.Starts(line, "number of electron "):
		r.readMoment(line)
	case steps.Starts(line, "magnetization (x)"):
		r.readMoments()
	case steps.Starts(line, "in kB"):
		r.readStress(line[len("in kB"):])
	case steps.Starts(line, "direct lattice vectors"):
		r.readCell()
	case steps.Starts(line, "POSITION") && steps.Has(line, "TOTAL-FORCE"):
		r.Line() // a rule
		r.readTable(6)
	// The energies of an electronic iteration have single spaces.
	case steps.Starts(line, "free  energy   TOTEN"):
		if x, err := steps.After(line, "=", ""); err == nil {
			r.freeEnergy = x
		}
	case steps.Starts(line, "energy  without entropy"):
		return r.endStep(line, "energy")
	case steps.Starts(line, "ML energy  without entropy"):
		return r.endStep(line, "ml_energy")
	case steps.Starts(line, "enthalpy is  TOTEN"):
		r.addToLast("enthalpy", line, "=")
	case steps.Starts(line, "kin. lattice"):
		r.addToLast("temperature", line, "(temperature")
	case steps.Starts(line, "reached required accuracy"):
		r.isRelaxed = true
	case steps.Starts(line, endMark):
		if r.Finish(); !r.isRelaxed && r.IsUnrelaxed(r.count) {
			r.Last().Warn(steps.Unrelaxed)
		}
	case isVersion(line):
		r.Begin()
		r.job = job{}
	case r.count == 0 && r.iterations == 0:
		return r.readHeaderLine(line)
	}
	return nil
}

// readRule reads what is written within a line of dashes.
func (r *reader) readRule(line []byte) {
	if !steps.Starts(line, "--") {
		return
	}
	space := bytes.IndexByte(line, ' ')
	switch text := line[space+1:]; {
	case steps.Starts(text, "Iteration"):
		r.iterations++
	case steps.Starts(text, "aborting loop"):
		r.isUnconverged = steps.Has(text, "not reached")
	}
}

func (r *reader) addToLast(name string, line []byte, marker string) {
	if x, err := steps.After(line, marker, ""); err == nil && r.Last().Line == r.lastLine {
		r.Last().SetProperty(name, x)
	}
}

// endStep takes the step whose energy is on this line.
func (r *reader) endStep(line []byte, name string) error {
	if r.elements == nil {
		return errors.New(`an energy comes before "ions per type", so the start of the OUTCAR is missing`)
	}
	energy, err := steps.After(line, "energy(sigma->0)", "energy")
	if err != nil {
		r.Spoil("%v", err)
	}
	done := r.step
	r.step, r.lastLine = step{}, -1
	if r.count++; done.positions == nil {
		const why = "VASP prints the positions of every step only with NWRITE = 2 or more; vasprun.xml has them all"
		r.Last().Warn("steps without positions follow, and are left out: " + why)
		r.WhyNoStep = why
		return nil
	}
	s := &atoms.Structure{Line: done.line, Positions: done.positions, Cell: r.cell, Warnings: done.warnings}
	if len(s.Positions) == len(r.elements) {
		s.Elements = slices.Clone(r.elements)
	} else {
		r.Spoil("the step has %d positions for %d ions", len(s.Positions), len(r.elements))
	}
	s.SetProperty(name, energy)
	done.addResults(s)
	if done.isUnconverged || r.IsUnconverged(done.iterations, done.change) {
		s.Warn(steps.Unconverged)
	}
	if !r.cell.HasVectors() {
		r.Spoil(`no "direct lattice vectors" come before this energy`)
	}
	// A force field that is trained on the fly predicts each step before VASP computes it.
	if r.lastLine = s.Line; name == "energy" && r.Last().Property("ml_energy") != nil && samePlaces(r.Last(), s) {
		r.Replace(s)
	} else {
		r.Add(s)
	}
	return nil
}

func (st *step) addResults(s *atoms.Structure) {
	if st.freeEnergy != nil {
		s.SetProperty("free_energy", st.freeEnergy)
	}
	if st.stress != nil {
		s.SetProperty("stress", st.stress)
	}
	if st.forces != nil {
		steps.SetForces(s, st.forces)
	}
	if st.magmom != nil {
		s.SetProperty("magmom", st.magmom[0])
		setMoments(s, st.magmoms)
	}
}

func samePlaces(a, b *atoms.Structure) bool {
	return slices.EqualFunc(a.Positions, b.Positions, func(p, q atoms.Vec) bool { return p.Sub(q).Norm() < 1e-4 })
}
