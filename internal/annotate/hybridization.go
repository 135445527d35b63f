package annotate

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// angleTolerance is the largest mean deviation of an atom's bond angles from
// the ideal, in degrees. It admits the strained carbons of cubane (17.5°), and
// is well short of square-planar and T-shaped atoms (over 35°).
const angleTolerance = 20

// hybrids is indexed by the number of bonds less two.
var hybrids = [...]struct {
	name  string
	angle float64
}{{"sp", 180}, {"sp2", 120}, {"sp3", 109.47}}

const noHybrid = len(hybrids)

// lonePairs are the elements that can fill a hybrid orbital without a bond.
var lonePairs = []atoms.Element{nitrogen, oxygen, phosphorus, sulfur}

func newHybridization(name string, atomLevel bool) annotation {
	a := annotation{columns: []string{name}, rule: hybridFractions, perAtom: true, bonds: true}
	if atomLevel {
		a.rule = func(f *frame, atom int) ([]any, error) { return []any{hybridName(hybridOf(f, atom))}, nil }
		return a
	}
	for _, hybrid := range hybrids {
		a.columns = append(a.columns, hybrid.name)
	}
	return a
}

func hybridName(hybrid int) string {
	if hybrid == noHybrid {
		return "none"
	}
	return hybrids[hybrid].name
}

// hybridOf returns an index into hybrids, or noHybrid.
func hybridOf(f *frame, atom int) int {
	first := len(f.bonds.Of(atom)) - 2
	if first < 0 || first >= len(hybrids) {
		return noHybrid
	}
	last := first
	if slices.Contains(lonePairs, f.Elements[atom]) {
		last = len(hybrids) - 1
	}
	angles := f.bonds.AppendAngles(nil, atom)
	best, least := noHybrid, float64(angleTolerance*len(angles))
	for hybrid := first; hybrid <= last; hybrid++ {
		var deviation float64
		for _, angle := range angles {
			deviation += math.Abs(angle - hybrids[hybrid].angle)
		}
		if deviation < least {
			best, least = hybrid, deviation
		}
	}
	return best
}

// hybridFractions gives the commonest class among the atoms other than
// hydrogen, and the fraction of them in each hybrid.
func hybridFractions(f *frame, _ int) ([]any, error) {
	var counts [noHybrid + 1]float64
	var total float64
	for atom, element := range f.Elements {
		if element != hydrogen {
			counts[hybridOf(f, atom)]++
			total++
		}
	}
	commonest := noHybrid
	if total > 0 {
		commonest = slices.Index(counts[:], slices.Max(counts[:]))
	}
	values := []any{hybridName(commonest)}
	for _, count := range counts[:noHybrid] {
		values = append(values, ratio(count, total))
	}
	return values, nil
}
