// Package pwx reads the steps in the output of Quantum ESPRESSO's pw.x.
package pwx

import (
	"bytes"
	"errors"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// rydberg is in eV (CODATA 2018).
const rydberg = 13.605693122994

// Recognize reports whether pw.x announces itself near the start, where the
// messages of MPI or a job script may come first.
func Recognize(src *parse.Source) bool {
	return steps.Has(src.Head(parse.HeadBytes), "  Program PWSCF ")
}

const endMark = "JOB DONE"

type reader struct {
	steps.Run
	job
}

type job struct {
	geometry
	threshold float64 // of the electronic loop, in Ry
	// current is the step of the present geometry, once that has an energy.
	current    *atoms.Structure
	isJudged   bool // whether its convergence has been looked at
	isRelaxing bool
}

// Read emits each geometry that has an energy.
func Read(src *parse.Source) error {
	r := reader{Run: steps.Run{Source: src, EndMark: endMark}}
	r.Begin()
	for line, ok := r.Line(); ok; line, ok = r.Line() {
		// Most lines are rows of numbers.
		if line = textio.Trim(line); len(line) > 0 && line[0]-'0' > 9 && line[0] != '-' {
			if err := r.readLine(line); err != nil {
				return r.End(err)
			}
		}
	}
	return r.End(nil)
}

func (r *reader) readLine(line []byte) error {
	switch {
	case line[0] == '!' && steps.Has(line, "total energy"):
		return r.readEnergy(line)
	case steps.Starts(line, "Program PWSCF"):
		r.Begin()
		r.job = job{}
	case steps.Starts(line, endMark), steps.Starts(line, "PWSCF ") && steps.Has(line, "CPU"): // version 4.1 has only the timings
		r.Finish()
		r.job = job{} // a job script may print the next input
	case steps.Starts(line, "convergence threshold"), steps.Starts(line, "scf convergence threshold"):
		r.threshold, _ = steps.After(line, "=", "") // 0 turns the check off
	case steps.Starts(line, "convergence NOT achieved"):
		r.noteFailure()
	case steps.Starts(line, "BFGS Geometry Optimization"), steps.Starts(line, "Damped Dynamics"):
		r.isRelaxing = true
	case steps.Starts(line, "The maximum number of steps") && r.isRelaxing:
		r.Last().Warn(steps.Unrelaxed)
	case steps.Starts(line, "history already reset"), steps.Starts(line, "bfgs failed"):
		r.Last().Warn("the relaxation gave up before it converged; this is its last step")
	case steps.Starts(line, "Maximum CPU time exceeded"), steps.Starts(line, "Program stopped by user"):
		r.Last().Warn("the run is unfinished: it was told to stop, and this is its last complete step")
		r.WhyNoStep = "it was told to stop before the first energy"
	case r.current != nil && r.readResult(line):
	default:
		return r.readGeometry(line)
	}
	return nil
}

func (r *reader) noteFailure() {
	if r.WhyNoStep = "its electronic loop did not converge"; r.current != nil {
		r.current.Warn(steps.Unconverged)
	} else {
		r.Last().Warn("the run is unfinished: the electronic loop of the next step did not converge")
	}
}

// readEnergy starts a step. With a hybrid functional, a geometry has several
// energies, of which the last counts.
func (r *reader) readEnergy(line []byte) error {
	if r.line == 0 {
		return errors.New("an energy comes before any atoms, so the start of the output is missing")
	}
	energy, err := steps.After(line, "=", "energy")
	if err != nil {
		r.Spoil("%v", err)
	}
	for _, f := range []flaw{r.cellFlaw, r.atomFlaw} {
		if f.err != nil {
			r.SpoilAt(f.line, "%v", f.err)
		}
	}
	s := &atoms.Structure{Line: r.line, Elements: slices.Clone(r.elements), Positions: slices.Clone(r.positions), Cell: r.cell}
	s.SetProperty("energy", energy*rydberg)
	if r.current != nil {
		if magmom := r.current.Property("magmom"); magmom != nil {
			s.SetProperty("magmom", magmom)
		}
		r.Replace(s)
	} else {
		r.Add(s)
	}
	r.current, r.isJudged = s, steps.Starts(line, "!!")
	return nil
}

// readResult reads what follows an energy, and reports whether the line was of that kind.
func (r *reader) readResult(line []byte) bool {
	switch {
	case steps.Starts(line, "estimated scf accuracy") && !r.isJudged:
		// With scf_must_converge off, pw.x reports success in any case. The margins are for rounding.
		if x, err := steps.After(line, "<", ""); err == nil && r.threshold > 0 && x > 1.1*r.threshold+1e-8 {
			r.current.Warn(steps.Unconverged)
		}
		r.isJudged = true
	case steps.Starts(line, "total magnetization"):
		if x, err := steps.After(line, "=", ""); err == nil && bytes.Count(line, []byte(".")) == 1 {
			r.current.SetProperty("magmom", x)
		}
	case steps.Starts(line, "Forces acting on atoms") && r.current.AtomProperties == nil:
		r.readForces()
	case steps.Starts(line, "total   stress"):
		r.readStress()
	default:
		return false
	}
	return true
}

// readForces reads the total forces; their terms may follow.
func (r *reader) readForces() {
	const mostLinesBefore = 20
	total := 3 * r.current.Len()
	var forces []float64
	for skipped := 0; len(forces) < total; {
		line, ok := r.Line()
		_, text, isRow := bytes.Cut(line, []byte("force ="))
		if skipped++; ok && !isRow && forces == nil && skipped < mostLinesBefore {
			continue
		}
		var row atoms.Vec
		if err := steps.Numbers(row[:], text, "force"); err != nil {
			r.current.Warn("the forces are left out: %v", err)
			return
		}
		row = row.Scale(rydberg / atoms.Bohr)
		forces = append(parse.Grow(forces, 3, total), row[:]...)
	}
	steps.SetForces(r.current, forces)
}

func (r *reader) readStress() {
	var rows [3]atoms.Vec
	for i := range rows {
		line, _ := r.Line()
		if err := steps.Numbers(rows[i][:], line, "stress"); err != nil {
			r.current.Warn("the stress is left out: %v", err)
			return
		}
	}
	r.current.SetProperty("stress", steps.Stress(rows, rydberg/(atoms.Bohr*atoms.Bohr*atoms.Bohr)))
}
