package annotate

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"soapmap/internal/atoms"
)

func molecule(symbols string, positions ...atoms.Vec) *atoms.Structure {
	s := &atoms.Structure{Positions: positions, File: "test.xyz"}
	for symbol := range strings.FieldsSeq(symbols) {
		element, _ := atoms.ElementBySymbol(symbol)
		s.Elements = append(s.Elements, element)
	}
	return s
}

func periodic(s *atoms.Structure, vectors ...atoms.Vec) *atoms.Structure {
	for axis, vector := range vectors {
		s.Cell.Vectors[axis], s.Cell.Periodic[axis] = vector, true
	}
	return s
}

func diamond() *atoms.Structure {
	const h = 3.567 / 2
	return periodic(molecule("C C", atoms.Vec{}, atoms.Vec{h / 2, h / 2, h / 2}),
		atoms.Vec{0, h, h}, atoms.Vec{h, 0, h}, atoms.Vec{h, h, 0})
}

func graphene() *atoms.Structure {
	const d = 1.42
	y := d * math.Sqrt(3) / 2
	return periodic(molecule("C C", atoms.Vec{}, atoms.Vec{d, 0, 0}), atoms.Vec{1.5 * d, y, 0}, atoms.Vec{1.5 * d, -y, 0})
}

// waterDimer has one straight hydrogen bond of 1.95 Å.
func waterDimer() *atoms.Structure {
	return molecule("O H H O H H", atoms.Vec{}, atoms.Vec{0.96, 0, 0}, atoms.Vec{-0.24, 0.93, 0},
		atoms.Vec{2.91, 0, 0}, atoms.Vec{3.25, -0.48, 0.76}, atoms.Vec{3.25, -0.48, -0.76})
}

func twisted(degrees float64) *atoms.Structure {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return molecule("H O O H", atoms.Vec{0.9, 0, -0.3}, atoms.Vec{}, atoms.Vec{0, 0, 1.45}, atoms.Vec{0.9 * cos, 0.9 * sin, 1.75})
}

// row annotates one atom, or the whole structure.
func row(t *testing.T, s *atoms.Structure, atom int, specs ...Spec) []any {
	t.Helper()
	a, err := New(specs, atom != whole)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := a.Values(s, []int{atom})
	if err != nil {
		t.Fatal(err)
	}
	if len(rows) != 1 || len(rows[0]) != len(a.Names()) {
		t.Fatalf("rows %v do not fit the columns %v", rows, a.Names())
	}
	return rows[0]
}

func same(got, want []any, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(g, w any) bool {
		x, isNumber := g.(float64)
		y, wantsNumber := w.(float64)
		return g == w || isNumber && wantsNumber && math.Abs(x-y) < tolerance
	})
}

func TestKnownValues(t *testing.T) {
	chain := periodic(molecule("C", atoms.Vec{}), atoms.Vec{1.28, 0, 0})
	square := periodic(molecule("C", atoms.Vec{}), atoms.Vec{1.5, 0, 0}, atoms.Vec{0, 1.5, 0})
	nitrogenGas := molecule("N N", atoms.Vec{}, atoms.Vec{1.1, 0, 0})
	splitGas := periodic(molecule("N N", atoms.Vec{0.5, 0, 0}, atoms.Vec{8.4, 0, 0}), atoms.Vec{9, 0, 0})
	monoxide := molecule("C O", atoms.Vec{}, atoms.Vec{1.128, 0, 0})
	bent := molecule("F H F", atoms.Vec{}, atoms.Vec{0.92, 0, 0}, atoms.Vec{0.92, 2, 0})
	fluorideChain := periodic(molecule("F H", atoms.Vec{}, atoms.Vec{0.92, 0, 0}), atoms.Vec{2.5, 0, 0})
	for _, c := range []struct {
		name, kind string
		s          *atoms.Structure
		atom       int
		want       []any
	}{
		{"diamond", "coordination", diamond(), 0, []any{4.0}},
		{"diamond", "bond_angle", diamond(), whole, []any{math.Acos(-1.0/3) * 180 / math.Pi}},
		{"diamond", "hybridization", diamond(), whole, []any{"sp3", 0.0, 0.0, 1.0}},
		{"diamond", "volume", diamond(), whole, []any{3.567 * 3.567 * 3.567 / 4}},
		{"diamond", "density", diamond(), whole, []any{3.5157}},
		{"diamond", "gyration_radius", diamond(), whole, []any{nil}},
		{"graphene", "hybridization", graphene(), 1, []any{"sp2"}},
		{"graphene", "density", graphene(), whole, []any{nil}},
		{"chain", "hybridization", chain, 0, []any{"sp"}},
		{"square net", "hybridization", square, 0, []any{"none"}},
		{"water", "hybridization", waterDimer(), whole, []any{"sp3", 0.0, 0.0, 1.0}},
		{"water", "coordination", waterDimer(), whole, []any{4.0 / 3}},
		{"water", "bond_angle", waterDimer(), 1, []any{nil}},
		{"water", "hydrogen_bonds", waterDimer(), whole, []any{0.5}},
		{"water", "formula", waterDimer(), 2, []any{"H4O2"}},
		{"water", "n_atoms", waterDimer(), whole, []any{6.0}},
		{"right angle", "hydrogen_bonds", bent, whole, []any{0.0}},
		{"HF chain", "hydrogen_bonds", fluorideChain, whole, []any{1.0}},
		{"N2", "gyration_radius", nitrogenGas, whole, []any{0.55}},
		{"N2 across a boundary", "gyration_radius", splitGas, whole, []any{0.55}},
		{"CO", "gyration_radius", monoxide, whole, []any{1.128 * math.Sqrt(12.011*15.999) / 28.010}},
	} {
		if got := row(t, c.s, c.atom, Spec{Kind: c.kind}); !same(got, c.want, 1e-3) {
			t.Errorf("%s of %s = %v, want %v", c.kind, c.name, got, c.want)
		}
	}
}

func TestUnsaturation(t *testing.T) {
	for symbols, want := range map[string]float64{
		"C H H H H": 0, "C C H Cl": 2, "C C C C C N H H H H H": 4, "C O H H": 1,
	} {
		s := molecule(symbols, make([]atoms.Vec, len(strings.Fields(symbols)))...)
		if got := row(t, s, whole, Spec{Kind: "unsaturation"})[0]; got != want {
			t.Errorf("%s: %v, want %v", s.Formula(), got, want)
		}
	}
}

var omega = Spec{Kind: "dihedral", Name: "omega", Atoms: []int{0, 1, 2, 3}}

func TestDihedral(t *testing.T) {
	for degrees, class := range map[float64]string{0: "cis", 60: "cis", -89: "cis", 91: "trans", -170: "trans"} {
		if got := row(t, twisted(degrees), whole, omega); !same(got, []any{degrees, class}, 1e-9) {
			t.Errorf("%v°: got %v", degrees, got)
		}
	}
	straight := twisted(0)
	straight.Positions[0] = atoms.Vec{0, 0, -1}
	if got := row(t, straight, whole, omega); !same(got, []any{nil, nil}, 0) {
		t.Errorf("three atoms in a line: got %v", got)
	}
}

func TestSkewedCellsAndImagesChangeNothing(t *testing.T) {
	specs := []Spec{omega}
	for _, kind := range Kinds() {
		if kind != "dihedral" {
			specs = append(specs, Spec{Kind: kind})
		}
	}
	boxed := func() *atoms.Structure {
		return periodic(waterDimer(), atoms.Vec{7, 0, 0}, atoms.Vec{1, 7, 0}, atoms.Vec{-2, 3, 8})
	}
	want := row(t, boxed(), whole, specs...)
	rng := rand.New(rand.NewPCG(1, 2))
	integer := func() float64 { return float64(rng.IntN(7) - 3) }
	for range 200 {
		s := boxed()
		for step := range 5 {
			v := &s.Cell.Vectors
			v[step%3] = v[step%3].Add(v[(step+1)%3].Scale(integer()))
		}
		for i, p := range s.Positions {
			s.Positions[i] = p.Add(s.Cell.Cartesian(atoms.Vec{integer(), integer(), integer()}))
		}
		if got := row(t, s, whole, specs...); !same(got, want, 1e-6) {
			t.Fatalf("cell %v: got %v, want %v", s.Cell.Vectors, got, want)
		}
	}
}

func TestProperties(t *testing.T) {
	s := diamond()
	s.Properties = []atoms.Property{{Name: "isomer", Value: int64(3)}, {Name: "packing", Value: "Gamma"}}
	s.AtomProperties = []atoms.AtomProperty{{Name: "q", Width: 1, Values: []float64{1, 4}}}
	var specs []Spec
	for _, name := range []string{"isomer", "packing", "q", "absent"} {
		specs = append(specs, Spec{Kind: "property", Name: name})
	}
	for atom, q := range map[int]float64{whole: 2.5, 1: 4} {
		if got := row(t, s, atom, specs...); !same(got, []any{3.0, "Gamma", q, nil}, 0) {
			t.Errorf("atom %d: got %v", atom, got)
		}
	}
}

func TestErrors(t *testing.T) {
	s := diamond()
	s.Properties = []atoms.Property{{Name: "dipole", Value: []float64{1, 2, 3}}}
	for want, specs := range map[string][]Spec{
		`did you mean "density"`:    {{Kind: "densty"}},
		"two columns":               {{Kind: "volume"}, {Kind: "volume"}},
		"four different atoms":      {{Kind: "dihedral", Atoms: []int{0, 1, 1, 2}}},
		"the atoms run from 0 to 1": {omega},
		"several values":            {{Kind: "property", Name: "dipole"}},
	} {
		a, err := New(specs, false)
		if err == nil {
			_, err = a.Values(s, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want one with %q", specs, err, want)
		}
	}
}
