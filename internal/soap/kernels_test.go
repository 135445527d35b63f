package soap

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func noise(r *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = r.NormFloat64()
	}
	return values
}

// checkTwins runs both sets of kernels on the same output, which is longer than
// they may write.
func checkTwins(t *testing.T, what string, kernels kernelSet, size int, run func(k kernelSet, dst []float64)) {
	t.Helper()
	got := noise(rand.New(rand.NewPCG(0, 0)), size+2*wide)
	want := slices.Clone(got)
	run(kernels, got)
	run(plainKernels(), want)
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s differs from its plain twin", what)
	}
}

func TestKernelsEqualTheirPlainTwins(t *testing.T) {
	if len(vectorKernels) == 0 {
		t.Skip("this processor has only plain kernels")
	}
	atEachLevel(t, func(t *testing.T, kernels kernelSet) {
		r := rand.New(rand.NewPCG(1, 1))
		for _, lMax := range []int{0, 1, 2, 7, 20} {
			count, n := (lMax+1)*(lMax+1), 3*wide
			x, y, z, weight, f := noise(r, n), noise(r, n), noise(r, n), noise(r, n), newFade(5, 4, &RadialScaling{Rate: 2, Scale: 1.5})
			x[0], y[0] = 0, 0 // on the axis
			checkTwins(t, fmt.Sprint("directions with exponent ", lMax), kernels, 5*n, func(k kernelSet, dst []float64) {
				copy(dst[2*n:], slices.Concat(x, y, z))
				k.directions(dst[:n], dst[n:], dst[2*n:], dst[3*n:], dst[4*n:], &f, lMax)
			})
			directionsPlain(make([]float64, n), make([]float64, n), x, y, z, &f, 0)
			checkTwins(t, fmt.Sprint("harmonics to l = ", lMax), kernels, n*count, func(k kernelSet, dst []float64) {
				k.harmonics(dst, weight, x, y, z, recurrence(lMax), lMax)
			})

			harmonics, table, a, b := noise(r, n*count), noise(r, 40+(lMax+1)*order*wide), noise(r, wide*count), noise(r, wide*count)
			var terms []term
			for range 13 {
				terms = append(terms, term{r.IntN(2 * wide), r.IntN(40), r.Float64()})
				for side := range kernels.expand {
					checkTwins(t, fmt.Sprintf("expand of %d terms for side %d", len(terms), side), kernels, roundUp(side, narrow)*count, func(k kernelSet, dst []float64) {
						k.expand[side](dst, a, terms, harmonics, table, lMax)
						k.expand[side](dst, dst, terms, harmonics, table, lMax)
					})
				}
			}
			for s := range kernels.product {
				checkTwins(t, fmt.Sprint("product ", s), kernels, 1+(lMax+1)*s.size(), func(k kernelSet, dst []float64) {
					squares, right, lanes := [wide]float64{1, 2}, b, roundUp(s.columns, narrow)
					if s.triangle {
						right, lanes = a, wide
					}
					k.product[s](dst[1:], a, wide, right, lanes, lMax, &squares)
					dst[0] = floats.Sum(squares[:])
				})
			}
			checkTwins(t, "addScaled", kernels, len(a), func(k kernelSet, dst []float64) { k.addScaled(dst, a, -0.3) })
		}
	})
}

// Each size of basis is cut into strips and tiles in its own way.
func TestEveryBasisSizeAgreesAcrossKernels(t *testing.T) {
	s := crystal(1, 2, hydrogen, oxygen, carbon)
	atEachLevel(t, func(t *testing.T, kernels kernelSet) {
		for nMax := 1; nMax <= maxRadial; nMax++ {
			if testing.Short() && nMax > wide+1 {
				break
			}
			o := defaults()
			o.NMax, o.LMax, o.OneSided = nMax, nMax%3, nMax%5 == 0
			c, other := must(newCalculator(o, kernels)), must(newCalculator(o, plainKernels()))
			checkRows(t, fmt.Sprint("atoms, n_max ", nMax), atomRows(c, s), atomRows(other, s), 1e-12)
			checkRows(t, fmt.Sprint("pooled, n_max ", nMax), pooledRows(c, true, s), pooledRows(other, true, s), 1e-12)
		}
	})
}
