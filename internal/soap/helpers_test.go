package soap

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/cpu"
)

const hydrogen, carbon, nitrogen, oxygen atoms.Element = 1, 6, 7, 8

func defaults() Options {
	return Options{
		Cutoff: 4, Sigma: 0.3, Smoothing: 0.5, CenterWeight: 1, NMax: 6, LMax: 4,
		Species: []atoms.Element{oxygen, hydrogen, carbon}, Normalize: true,
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// atEachLevel runs a test with each set of kernels that the processor has.
func atEachLevel(t *testing.T, test func(t *testing.T, kernels kernelSet)) {
	for _, level := range cpu.Available() {
		t.Run(level.String(), func(t *testing.T) { test(t, kernelsFor(level)) })
	}
}

func randomVec(r *rand.Rand) atoms.Vec {
	return atoms.Vec{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
}

// crystal returns edge³ rattled atoms of the given elements in a triclinic cell.
func crystal(seed uint64, edge int, elements ...atoms.Element) *atoms.Structure {
	r := rand.New(rand.NewPCG(seed, 0))
	s := &atoms.Structure{File: "test.xyz", Frame: 7, Cell: atoms.Cell{Periodic: [3]bool{true, true, true}}}
	for k := range 3 {
		s.Cell.Vectors[k] = randomVec(r).Scale(0.3)
		s.Cell.Vectors[k][k] += 2.2 * float64(edge)
	}
	for i := range edge * edge * edge {
		site := atoms.Vec{float64(i % edge), float64(i / edge % edge), float64(i / edge / edge)}
		s.Positions = append(s.Positions, s.Cell.Cartesian(site.Scale(1/float64(edge))).Add(randomVec(r).Scale(0.25)))
		s.Elements = append(s.Elements, elements[i%len(elements)])
	}
	return s
}

// dirty returns a matrix that shows any element that is not overwritten.
func dirty(rows, columns int) *mat.Dense {
	m := mat.NewDense(rows, columns, nil)
	floats.AddConst(math.NaN(), m.RawMatrix().Data)
	return m
}

func atomRows(c *Calculator, structures ...*atoms.Structure) *mat.Dense {
	var sites []Sites
	rows := 0
	for i, s := range structures {
		sites = append(sites, Sites{s, c.Centers(s)})
		rows += len(sites[i].Atoms)
	}
	dst := dirty(rows, c.Width())
	return must(dst, c.Atoms(dst, sites))
}

func pooledRows(c *Calculator, mean bool, structures ...*atoms.Structure) *mat.Dense {
	dst := dirty(len(structures), c.Width())
	return must(dst, c.Pooled(dst, structures, mean))
}

func export(c *Calculator, compact *mat.Dense) *mat.Dense {
	exported := mat.NewDense(compact.RawMatrix().Rows, c.ExportedWidth(), nil)
	for j, column := range c.Columns() {
		for i := 0; column.Index >= 0 && i < compact.RawMatrix().Rows; i++ {
			exported.Set(i, j, column.Factor*compact.At(i, column.Index))
		}
	}
	return exported
}

// checkRows allows an error of tolerance times each row's largest value.
func checkRows(t *testing.T, what string, got, want *mat.Dense, tolerance float64) {
	t.Helper()
	rows, columns := want.Dims()
	if r, c := got.Dims(); r != rows || c != columns {
		t.Fatalf("%s: %d×%d, want %d×%d", what, r, c, rows, columns)
	}
	for i := range rows {
		g, w := got.RawRowView(i), want.RawRowView(i)
		worst, largest := floats.Distance(g, w, math.Inf(1)), floats.Norm(w, math.Inf(1))
		if floats.HasNaN(g) || !(worst <= tolerance*largest) {
			t.Errorf("%s: row %d is off by %.2g of its largest value", what, i, worst/largest)
			return
		}
	}
}
