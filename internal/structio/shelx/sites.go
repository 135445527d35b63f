package shelx

import (
	"errors"
	"fmt"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

type site struct {
	element    atoms.Element
	fractional atoms.Vec
	// share is the occupancy, times the share of the general position that the site has.
	share float64
	part  int64
	spin  float64 // NaN if not given
}

func looksLikeAtom(line []byte) bool {
	_, rest := textio.Field(line)
	return len(numbersIn(rest)) >= 3
}

// readAtom reads: name, number in SFAC, x, y, z, and perhaps the share and
// displacements. In AIRSS a spin takes the place of those.
func (b *block) readAtom(line []byte) error {
	name, text := textio.Field(line)
	word, text := textio.Field(text)
	index, ok := textio.Int(word)
	if !ok {
		return fmt.Errorf("%s is no instruction of SHELX, and no atom with a number in SFAC", textio.Quote(line))
	}
	if name[0]|0x20 == 'q' { // a peak of the difference map
		return nil
	}
	if index < 1 || index > int64(len(b.scatterers)) {
		return fmt.Errorf("the atom %s is of kind %d, but SFAC lists %d", textio.Quote(name), index, len(b.scatterers))
	}
	coordinates, text, err := parse.TouchingVector(text, "coordinate")
	if err != nil {
		return err
	}
	at := site{element: b.scatterers[index-1], share: 1, part: b.part, spin: math.NaN()}
	// Some writers of AIRSS's dialect number the kinds in another order than SFAC.
	if e, isSymbol := atoms.ElementBySymbol(string(name)); isSymbol && e != at.element && (b.isAIRSS || name[0] != at.element.String()[0]) {
		b.s.Warn("atoms named %v are %v by their number in SFAC; the name is followed", e, at.element)
		at.element = e
	}
	numbers := numbersIn(text)
	if len(numbers) > 0 {
		at.share = b.resolve(numbers[0])
	}
	if b.partShare != 0 && b.partShare != 11 {
		at.share = b.resolve(b.partShare)
	}
	if b.isAIRSS && len(numbers) == 2 {
		at.spin = numbers[1]
	}
	for axis, x := range coordinates {
		if !b.isAIRSS { // which does not wrap its atoms into the cell
			x = b.resolve(x)
		}
		at.fractional[axis] = b.shift[axis] + b.sign*x
	}
	if !parse.InRange(at.fractional) || math.IsNaN(at.share) {
		return errors.New("the atom refers to a free variable that FVAR does not give")
	}
	b.sites = append(b.sites, at)
	return nil
}

// resolve decodes 10m+p: p itself for m of 0 or ±1, p times the m-th free
// variable, or, for a negative m, p times that variable less one.
func (b *block) resolve(x float64) float64 {
	m := math.Round(x / 10)
	p := x - 10*m
	switch {
	case math.Abs(m) <= 1:
		return p
	case !(math.Abs(m) <= float64(len(b.variables))):
		return math.NaN()
	case m > 0:
		return p * b.variables[int(m)-1]
	}
	return p * (b.variables[int(-m)-1] - 1)
}
