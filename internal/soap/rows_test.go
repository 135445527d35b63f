package soap

import (
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// variants are options whose rows are laid out differently.
func variants() map[string]Options {
	oneSided, byElement, both, pairs := defaults(), defaults(), defaults(), defaults()
	oneSided.OneSided = true
	byElement.ByElement, byElement.Centers, byElement.Normalize = true, []atoms.Element{oxygen, carbon, nitrogen}, false
	both.OneSided, both.ByElement = true, true
	pairs.Pairs = [][2]atoms.Element{{carbon, hydrogen}}
	return map[string]Options{"plain": defaults(), "one-sided": oneSided, "by element": byElement, "both": both, "pairs": pairs}
}

func gram(rows *mat.Dense) *mat.Dense {
	var g mat.Dense
	g.Mul(rows, rows.T())
	return &g
}

func TestCompactRowsKeepDotProductsAndPoolLikeAtoms(t *testing.T) {
	for name, o := range variants() {
		c := must(New(o))
		for _, edge := range []int{2, 13} { // the second is shared among threads
			s := crystal(2, edge, hydrogen, carbon, hydrogen)
			rows := atomRows(c, s)
			total := mat.NewDense(1, c.Width(), nil)
			for i := range rows.RawMatrix().Rows {
				floats.Add(total.RawRowView(0), rows.RawRowView(i))
				if norm := floats.Norm(rows.RawRowView(i), 2); o.Normalize && math.Abs(norm-1) > 1e-13 {
					t.Fatalf("%s: a normalised row has length %v", name, norm)
				}
			}
			checkRows(t, name+", sum", pooledRows(c, false, s), total, 1e-12)
			total.Scale(1/float64(len(c.Centers(s))), total)
			checkRows(t, name+", mean", pooledRows(c, true, s), total, 1e-12)
		}
		rows := atomRows(c, crystal(3, 2, hydrogen, carbon))
		checkRows(t, name+", dot products", gram(rows), gram(export(c, rows)), 1e-13)
	}
}

// firstAtom returns the first centre's exported row, by label.
func firstAtom(c *Calculator, s *atoms.Structure) map[string]float64 {
	values, exported := map[string]float64{}, export(c, atomRows(c, s))
	for j, column := range c.Columns() {
		values[column.Label] = exported.At(0, j)
	}
	return values
}

func TestOneSidedSumsTheSecondElement(t *testing.T) {
	o, s := defaults(), crystal(4, 2, oxygen, hydrogen, carbon)
	o.Normalize, o.NMax = false, 9
	full := must(New(o))
	o.OneSided = true
	compressed := must(New(o))
	want := map[string]float64{}
	for label, value := range firstAtom(full, s) {
		f := strings.FieldsFunc(label, func(r rune) bool { return r == '-' || r == '_' }) // a, b, l, n, n'
		if f[0] != f[1] {
			value /= math.Sqrt2
			want[strings.Join([]string{f[1] + "-all", f[2], f[4], f[3]}, "_")] += value
		}
		want[strings.Join([]string{f[0] + "-all", f[2], f[3], f[4]}, "_")] += value
	}
	got := firstAtom(compressed, s)
	if len(got) != len(want) {
		t.Fatalf("%d columns, want %d", len(got), len(want))
	}
	for label, value := range want {
		if math.Abs(got[label]-value) > 1e-13 {
			t.Fatalf("%s is %v, want %v", label, got[label], value)
		}
	}
}

func TestByElementFillsTheBlockOfTheCentre(t *testing.T) {
	o, s := variants()["by element"], crystal(5, 2, oxygen, hydrogen, carbon)
	split := must(New(o))
	o.ByElement = false
	whole := must(New(o))
	if got, want := split.Centers(s), []int{0, 2, 3, 5, 6}; !slices.Equal(got, want) || split.Width() != 2*whole.Width() {
		t.Fatalf("centres %v and %d columns, want %v and %d", got, split.Width(), want, 2*whole.Width())
	}
	got := firstAtom(split, s)
	for label, value := range firstAtom(whole, s) {
		if got["O:"+label] != value || got["C:"+label] != 0 {
			t.Fatalf("%s is %v for O and %v for C, want %v and 0", label, got["O:"+label], got["C:"+label], value)
		}
	}
}

func TestOmittedPairsKeepDistancesToTrainingRows(t *testing.T) {
	structures := []*atoms.Structure{
		crystal(1, 2, hydrogen, carbon, oxygen), crystal(2, 13, oxygen, hydrogen), // with unlisted pairs
		crystal(3, 2, hydrogen, carbon), crystal(4, 2, oxygen),
	}
	for name, o := range variants() {
		o.Pairs = nil
		full := must(New(o))
		o.Pairs = [][2]atoms.Element{{carbon, hydrogen}}
		short := must(New(o))
		if short.Width() >= full.Width() && name != "one-sided" {
			t.Errorf("%s: %d columns with one pair, %d with all", name, short.Width(), full.Width())
		}
		for _, rows := range []func(c *Calculator) *mat.Dense{
			func(c *Calculator) *mat.Dense { return pooledRows(c, true, structures...) },
			func(c *Calculator) *mat.Dense {
				dst := dirty(len(structures), c.Width())
				var sites []Sites
				for _, s := range structures {
					sites = append(sites, Sites{s, c.Centers(s)[:1]})
				}
				return must(dst, c.Atoms(dst, sites))
			},
		} {
			got, want := rows(short), rows(full)
			for i := range structures {
				for training := 2; training < len(structures); training++ {
					d := floats.Distance(got.RawRowView(i), got.RawRowView(training), 2)
					if exact := floats.Distance(want.RawRowView(i), want.RawRowView(training), 2); math.Abs(d-exact) > 1e-12*exact {
						t.Errorf("%s: rows %d and %d are %v apart, want %v", name, i, training, d, exact)
					}
				}
			}
		}
	}
}

func TestThreadsDoNotChangeABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	o := defaults()
	o.NMax, o.LMax = 3, 1
	structures := []*atoms.Structure{crystal(1, 7, carbon, oxygen), crystal(2, 17, hydrogen, carbon), crystal(3, 2, oxygen)}
	c := must(New(o))
	single, pooled := atomRows(c, structures...), pooledRows(c, true, structures...)
	runtime.GOMAXPROCS(5)
	c = must(New(o))
	if !mat.Equal(single, atomRows(c, structures...)) || !mat.Equal(pooled, pooledRows(c, true, structures...)) {
		t.Error("five threads give other bits than one")
	}
}

func TestAtomsCostNoAllocation(t *testing.T) {
	c, s := must(New(defaults())), crystal(1, 14, carbon, oxygen)
	sites, rows := []Sites{{s, c.Centers(s)}}, dirty(s.Len(), c.Width())
	if n := testing.AllocsPerRun(2, func() { must(0, c.Atoms(rows, sites)) }); n > 100 {
		t.Errorf("%v allocations for %d atoms", n, s.Len())
	}
	list := c.lastLarge.list
	if must(c.sharedList(s)) != list {
		t.Error("the cell list was built again")
	}
}

// A whole exponent goes to the vector kernels, and any other does not.
func TestRadialScalingWeighsANeighbour(t *testing.T) {
	pair := &atoms.Structure{Elements: []atoms.Element{carbon, oxygen}, Positions: []atoms.Vec{{}, {1, 2, 2}}}
	o := defaults()
	o.Normalize, o.CenterWeight = false, 0
	atEachLevel(t, func(t *testing.T, kernels kernelSet) {
		o.RadialScaling = nil
		unscaled := atomRows(must(newCalculator(o, kernels)), pair)
		for _, exponent := range []float64{0, 1, 2.5, 7, 16, 17} {
			o.RadialScaling = &RadialScaling{Rate: 1.5, Scale: 2, Exponent: exponent}
			weight := 1.5 / (1.5 + math.Pow(3.0/2, exponent))
			var want mat.Dense
			want.Scale(weight*weight, unscaled)
			checkRows(t, fmt.Sprint("exponent ", exponent), atomRows(must(newCalculator(o, kernels)), pair), &want, 1e-13)
		}
	})
}

// The neighbours in a large structure come from bins, and have to be sorted.
func TestAtomsOfASupercellKeepTheirRows(t *testing.T) {
	small, c := crystal(7, 2, oxygen, hydrogen, carbon), must(New(defaults()))
	large := clone(small)
	for k, vector := range small.Cell.Vectors {
		for i := range 6 * large.Len() {
			large.Elements, large.Positions = append(large.Elements, large.Elements[i]), append(large.Positions, large.Positions[i].Add(vector))
		}
		large.Cell.Vectors[k] = vector.Scale(7)
	}
	got := dirty(small.Len(), c.Width())
	must(0, c.Atoms(got, []Sites{{large, c.Centers(small)}}))
	checkRows(t, "supercell", got, atomRows(c, small), 1e-11)
}

func TestAnAbsentSpeciesChangesNothing(t *testing.T) {
	o, s := defaults(), crystal(6, 2, carbon)
	among := firstAtom(must(New(o)), s)
	o.Species = []atoms.Element{carbon}
	for label, value := range firstAtom(must(New(o)), s) {
		if !(math.Abs(value-among[label]) < 1e-14) {
			t.Fatalf("%s is %v alone, and %v among other species", label, value, among[label])
		}
	}
}

func TestAZeroVectorStaysZero(t *testing.T) {
	o := defaults()
	o.CenterWeight = 0
	lone := &atoms.Structure{Elements: []atoms.Element{carbon}, Positions: []atoms.Vec{{}}}
	if norm := mat.Norm(atomRows(must(New(o)), lone), 1); norm != 0 {
		t.Errorf("the row has norm %v", norm)
	}
}

func TestAnImageOnTheCentreCountsLikeTheCentre(t *testing.T) {
	o, single := defaults(), crystal(1, 1, oxygen)
	o.Normalize, o.Cutoff, single.Positions[0] = false, 1, atoms.Vec{}
	double := clone(single)
	double.Elements, double.Positions = append(double.Elements, oxygen), append(double.Positions, single.Cell.Vectors[0])
	got := pooledRows(must(New(o)), true, double)
	o.CenterWeight = 2
	checkRows(t, "two atoms on one spot", got, atomRows(must(New(o)), single), 1e-10)
}

func TestOptionsSurviveJSON(t *testing.T) {
	for name, o := range variants() {
		o.RadialScaling = &RadialScaling{1, 2, 3}
		var back Options
		must(0, json.Unmarshal(must(json.Marshal(o)), &back))
		s := crystal(1, 2, hydrogen, carbon, oxygen)
		checkRows(t, name, atomRows(must(New(back)), s), atomRows(must(New(o)), s), 0)
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	for want, change := range map[string]func(o *Options){
		"cannot be orthonormalised": func(o *Options) { o.NMax = maxRadial + 1 },
		"soap.sigma":                func(o *Options) { o.Sigma = math.NaN() },
		"soap.cutoff (4e-10)":       func(o *Options) { o.Cutoff = 4e-10 },
		"soap.smoothing":            func(o *Options) { o.Smoothing = 5 },
		"soap.radial_scaling":       func(o *Options) { o.RadialScaling = &RadialScaling{} },
		"soap.centers (N)":          func(o *Options) { o.Centers = []atoms.Element{nitrogen} },
		"frame 7: no atom is of":    func(o *Options) { o.Centers = []atoms.Element{hydrogen} },
		"frame 7: atom 1 is O":      func(o *Options) { o.Species = []atoms.Element{carbon} },
		"neighbours within 90 Å":    func(o *Options) { o.Cutoff, o.Sigma = 90, 9 },
	} {
		o := defaults()
		change(&o)
		c, err := New(o)
		if err == nil {
			err = c.Pooled(dirty(1, c.Width()), []*atoms.Structure{crystal(1, 2, carbon, oxygen)}, true)
		}
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
