package soap

import "math"

// term is one neighbour's part in an expansion. The kernels rely on the order of
// the fields.
type term = struct {
	harmonics int     // the index of its Y_00
	piece     int     // where its piece of the radial table starts
	argument  float64 // of that piece's polynomials
}

func plainKernels() kernelSet {
	set := kernelSet{
		directions: directionsPlain,
		harmonics:  harmonicsPlain,
		expand:     map[int]expandKernel{narrow: expandPlain(narrow), folded: expandPlain(folded), wide: expandPlain(wide)},
		product:    map[shape]productKernel{},
		addScaled:  addScaledPlain,
	}
	for side := narrow; side <= wide; side += 2 {
		for _, s := range []shape{{narrow, side, false}, {side, side, false}, {side, side, true}} {
			set.product[s] = productPlain(s)
		}
	}
	return set
}

// directionsPlain sets r to the lengths of the vectors (x, y, z), scales those to
// length 1, and sets weight to the cutoff function times the radial scaling. An
// exponent of 0 stands for no scaling. Vector kernels read and write whole vectors.
func directionsPlain(r, weight, x, y, z []float64, f *fade, exponent int) {
	for j := range r {
		r[j] = math.Sqrt(x[j]*x[j] + y[j]*y[j] + z[j]*z[j])
		x[j], y[j], z[j] = x[j]/r[j], y[j]/r[j], z[j]/r[j]
		root := math.Sin(math.Pi / 2 * (1 - f[fadeSlope]*max(r[j]-f[fadeStart], 0)))
		weight[j] = root * root
		if exponent > 0 {
			weight[j] *= f[fadeRate] / (f[fadeRate] + math.Pow(r[j]*f[fadePerScale], float64(exponent)))
		}
	}
}

// harmonicsPlain sets dst to weight times the spherical harmonics of the unit
// vectors (x, y, z). dst is ordered by wide group of vectors, then (l, m), then
// lane. Within a degree come m = 0, then the sine and the cosine of each m above.
// Vector kernels read and write whole groups.
func harmonicsPlain(dst, weight, x, y, z, recurrence []float64, lMax int) {
	for j, cos := range weight {
		sin, out, next := 0.0, dst[(j-j%wide)*(lMax+1)*(lMax+1)+j%wide:], recurrence
		for m := range lMax + 1 {
			q, below := next[0], 0.0
			next = next[1:]
			for l := m; l <= lMax; l++ {
				if l > m {
					q, below, next = next[0]*z[j]*q+next[1]*below, q, next[2:]
				}
				out[(l*l+2*m)*wide] = q * cos
				if m > 0 {
					out[(l*l+2*m-1)*wide] = q * sin
				}
			}
			cos, sin = cos*x[j]-sin*y[j], sin*x[j]+cos*y[j]
		}
	}
}

// expandPlain makes the kernel that sets one strip of coefficients,
// dst[lm][n] = src[lm][n] + Σ Y_lm · I_nl, summed over one or more terms.
// dst may be src.
func expandPlain(side int) expandKernel {
	lanes := roundUp(side, narrow)
	s := strip{lanes: lanes, folded: side == folded}
	return func(dst, src []float64, terms []term, harmonics, table []float64, lMax int) {
		copy(dst, src[:(lMax+1)*(lMax+1)*lanes])
		for _, t := range terms {
			for l := range lMax + 1 {
				for n := 0; n < lanes; n += narrow {
					var r0, r1, r2, r3 float64
					low, step := s.polynomial(l, n)
					high, _ := s.polynomial(l, n+2)
					for k := range order {
						a, b, u := table[t.piece+low+k*step:][:2], table[t.piece+high+k*step:][:2], t.argument
						r0, r1, r2, r3 = r0*u+a[0], r1*u+a[1], r2*u+b[0], r3*u+b[1]
					}
					for lm := l * l; lm < (l+1)*(l+1); lm++ {
						c, y := dst[lm*lanes+n:][:narrow], harmonics[t.harmonics+lm*wide]
						c[0], c[1], c[2], c[3] = c[0]+y*r0, c[1]+y*r1, c[2]+y*r2, c[3]+y*r3
					}
				}
			}
		}
	}
}

// productPlain makes the kernel that sets dst[l][i, j] = Σ_m a[lm][i] · b[lm][j].
// It adds the squares of the entries, with those that a triangle lacks, to any
// lanes of squares. For a triangle, b must be a.
func productPlain(s shape) productKernel {
	return func(dst, a []float64, aLanes int, b []float64, bLanes, lMax int, squares *[wide]float64) {
		for j := 0; j < s.columns; j += 2 {
			for i := 0; i < s.rows && s.has(i, j); i += 2 {
				left, right, size, times := s.place(i, j), s.place(i, j+1), s.size(), 1.0
				if !s.has(j, i) {
					times = 2
				}
				for l := range lMax + 1 {
					var p00, p10, p01, p11 float64
					for lm := l * l; lm < (l+1)*(l+1); lm++ {
						x, y := a[lm*aLanes+i:][:2], b[lm*bLanes+j:][:2]
						p00, p10, p01, p11 = p00+x[0]*y[0], p10+x[1]*y[0], p01+x[0]*y[1], p11+x[1]*y[1]
					}
					out := dst[l*size:]
					out[left], out[left+1], out[right], out[right+1] = p00, p10, p01, p11
					squares[0] += times * (p00*p00 + p10*p10 + p01*p01 + p11*p11)
				}
			}
		}
	}
}

// addScaledPlain adds factor·src to dst. Vector kernels need the length of src
// to be a positive multiple of wide.
func addScaledPlain(dst, src []float64, factor float64) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] += factor * x
	}
}
