package vaspout

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// header is what a job prints before its first step.
type header struct {
	steps.VASP
	potentials []atoms.Element // every potential is listed, and then each once more
	ions       int
	elements   []atoms.Element // by atom
}

func (r *reader) readHeaderLine(line []byte) error {
	setting := func(name string) float64 {
		x, _ := steps.After(bytes.ReplaceAll(line, []byte(";"), []byte(" ")), name, "") // 0 turns a check off
		return x
	}
	// VASP 6 also echoes the INCAR, but without these remarks.
	switch {
	case steps.Starts(line, "POTCAR:"):
		return r.readPotential(line[len("POTCAR:"):])
	case steps.Starts(line, "number of dos") && steps.Has(line, "NIONS"):
		r.ions = int(min(setting("NIONS"), 2*parse.MaxAtoms))
	case steps.Starts(line, "ions per type"):
		_, counts, _ := bytes.Cut(line, []byte("="))
		return r.readCounts(counts)
	case steps.Starts(line, "NELM") && steps.Has(line, "of ELM steps"):
		r.NELM = int(setting("NELM"))
	case steps.Starts(line, "EDIFF ") && steps.Has(line, "stopping-criterion"):
		r.EDIFF = setting("EDIFF")
	case steps.Starts(line, "EDIFFG") && steps.Has(line, "stopping-criterion"):
		r.EDIFFG = setting("EDIFFG")
	case steps.Starts(line, "NSW") && steps.Has(line, "number of steps"):
		r.NSW = int(setting("NSW"))
	case steps.Starts(line, "IBRION") && steps.Has(line, "ionic relax"):
		r.IBRION = int(setting("IBRION"))
	case steps.Starts(line, "position of ions in cartesian"):
		r.readTable(3)
	}
	return nil
}

// readPotential reads a title such as "PAW_PBE Ga_d 06Jul2010" or "H 1/r potential".
func (r *reader) readPotential(title []byte) error {
	if r.elements != nil {
		return nil
	}
	for _, word := range textio.Fields(nil, title) {
		if e := parse.Label(word); e != 0 {
			r.potentials = append(r.potentials, e)
			return nil
		}
	}
	return fmt.Errorf("the potential %s names no element", textio.Quote(title))
}

func (r *reader) readCounts(text []byte) error {
	if r.ions < 1 || r.ions > parse.MaxAtoms {
		return fmt.Errorf("NIONS must be given above this line, and be from 1 to %d", parse.MaxAtoms)
	}
	counts, sum := splitCounts(nil, text, r.ions)
	for sum < r.ions { // a line holds ten
		line, _ := r.Peek(0)
		more, added := splitCounts(counts, line, r.ions-sum)
		if added == 0 {
			break
		}
		r.Next()
		counts, sum = more, sum+added
	}
	if sum != r.ions {
		return fmt.Errorf("the ions per type add up to %d, but NIONS is %d; some versions of VASP list ten types only, so read vasprun.xml instead", sum, r.ions)
	}
	if len(r.potentials) < len(counts) {
		return errors.New(`there are more types of ions than "POTCAR:" lines`)
	}
	r.elements = nil
	for i, count := range counts {
		r.elements = append(r.elements, slices.Repeat(r.potentials[i:i+1], count)...)
	}
	return nil
}

// splitCounts appends counts of up to most, which touch if they fill their four columns.
func splitCounts(counts []int, text []byte, most int) (_ []int, sum int) {
	const width = 4
	for _, word := range textio.Fields(nil, text) {
		for len(word) > 0 {
			size := (len(word)-1)%width + 1
			if n, _ := textio.Int(word); n == int64(most-sum) {
				size = len(word)
			}
			n, ok := textio.Int(word[:size])
			if !ok || n < 0 {
				return counts, 0
			}
			counts, sum, word = append(counts, int(n)), sum+int(n), word[size:]
		}
	}
	return counts, sum
}
