package estimator

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/kernels"
)

// data lies far from the origin, at a scale that is not 1.
func data(n int) (x, y *mat.Dense) {
	random := rand.New(rand.NewPCG(3, 4))
	x, y = mat.NewDense(n, 3, nil), mat.NewDense(n, 1, nil)
	x.Apply(func(_, j int, _ float64) float64 { return 5 + float64(j+1)*random.NormFloat64() }, x)
	y.Apply(func(i, _ int, _ float64) float64 { return 100 + math.Sin(x.At(i, 0)) + x.At(i, 1)/4 }, y)
	return x, y
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// outputs fits, stores and reads the model, and applies it to x.
func outputs(t *testing.T, x, y *mat.Dense, s Settings) *mat.Dense {
	t.Helper()
	file := must(os.Create(filepath.Join(t.TempDir(), "model.npz")))
	defer file.Close()
	stored := npy.NewArchiveWriter(file)
	must(Fit(mat.DenseCopyOf(x), mat.DenseCopyOf(y), s, 1<<30)).write(stored)
	if err := stored.Close(); err != nil {
		t.Fatal(err)
	}
	archive := must(npy.OpenArchive(file.Name()))
	defer archive.Close()
	return must(Apply(readModel(archive), mat.DenseCopyOf(x)))
}

func TestKernelsActOnTheFeaturesAsGiven(t *testing.T) {
	const n, gamma = 40, 0.05
	x, y := data(n)
	for kind, k := range map[kernels.Type]func(a, b mat.Vector) float64{
		kernels.Linear:     mat.Dot,
		kernels.Polynomial: func(a, b mat.Vector) float64 { return math.Pow(gamma*mat.Dot(a, b)+2, 3) },
		kernels.RBF: func(a, b mat.Vector) float64 {
			return math.Exp(-gamma * (mat.Dot(a, a) + mat.Dot(b, b) - 2*mat.Dot(a, b)))
		},
	} {
		gram := mat.NewDense(n, n, nil)
		gram.Apply(func(i, j int, _ float64) float64 { return k(x.RowView(i), x.RowView(j)) }, gram)
		s := Settings{Kernel: kernels.Precomputed, Gamma: new(gamma), Offset: 2, Degree: 3, Lambda: new(0.01), Alpha: new(0.4), Components: 2}
		want := outputs(t, gram, y, s)
		for _, s.Active = range []int{0, n} {
			if s.Kernel = kind; !mat.EqualApprox(outputs(t, x, y, s), want, 1e-7) {
				t.Errorf("%s with %d active samples differs from its precomputed kernel", kind, s.Active)
			}
		}
	}
}

func TestWhatIsChosenGivesTheSameFitAgain(t *testing.T) {
	x, y := data(80)
	s := Settings{Kernel: kernels.RBF, Components: 2}
	want := outputs(t, x, y, s)
	chosen := must(Fit(mat.DenseCopyOf(x), mat.DenseCopyOf(y), s, 1<<30))
	s.Gamma, s.Lambda, s.Alpha = &chosen.Gamma, &chosen.Lambda, &chosen.Alpha
	if !mat.EqualApprox(outputs(t, x, y, s), want, 1e-7) {
		t.Errorf("γ = %g, λ = %g and α = %g give another map", chosen.Gamma, chosen.Lambda, chosen.Alpha)
	}
}

func TestAKernelBeyondTheMemoryIsRefused(t *testing.T) {
	x, y := data(100)
	if _, err := Fit(x, y, Settings{Kernel: kernels.RBF, Components: 2}, 1000); !fault.IsInput(err) {
		t.Errorf("got %v", err)
	}
}
