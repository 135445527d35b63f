package soap

import "math"

// term is one neighbour's part in an expansion. The kernels rely on the order of
// the fields.
type term = struct {
	harmonics int     // the index of its Y_00
	piece     int     // where its piece of the radial table starts
	argument  float64 // of that piece's polynomials
}

func plainKernels(widest int) kernelSet {
	set := kernelSet{
		lanes:     widest,
		harmonics: harmonicsPlain(widest),
		expand:    map[int]expandKernel{},
		product:   map[shape]productKernel{},
		addScaled: addScaledPlain,
	}
	for lanes := narrow; lanes <= widest; lanes += narrow {
		set.expand[lanes] = expandPlain(lanes, widest)
		for rows := 2; rows <= lanes; rows += 2 {
			set.product[shape{rows, lanes}] = productPlain(rows, lanes)
		}
	}
	return set
}

// harmonicsPlain makes the kernel that sets r to the lengths of the vectors
// (x, y, z), and dst to their spherical harmonics times weight and the cutoff
// function. dst is ordered by group of lanes vectors, then (l, m), then lane.
// Within a degree come m = 0, then the sine and the cosine of each m above.
// Vector kernels read and write whole groups.
func harmonicsPlain(lanes int) harmonicsKernel {
	return func(dst, r, x, y, z, weight []float64, f *fade, recurrence []float64, lMax int) {
		for j := range r {
			r[j] = math.Sqrt(x[j]*x[j] + y[j]*y[j] + z[j]*z[j])
			ux, uy, uz := x[j]/r[j], y[j]/r[j], z[j]/r[j]
			root := math.Sin(math.Pi / 2 * (1 - f[fadeSlope]*max(r[j]-f[fadeStart], 0)))
			cos, sin := weight[j]*root*root, 0.0
			out, next := dst[(j-j%lanes)*(lMax+1)*(lMax+1)+j%lanes:], recurrence
			for m := range lMax + 1 {
				q, below := next[0], 0.0
				next = next[1:]
				for l := m; l <= lMax; l++ {
					if l > m {
						q, below, next = next[0]*uz*q+next[1]*below, q, next[2:]
					}
					out[(l*l+2*m)*lanes] = q * cos
					if m > 0 {
						out[(l*l+2*m-1)*lanes] = q * sin
					}
				}
				cos, sin = cos*ux-sin*uy, sin*ux+cos*uy
			}
		}
	}
}

// expandPlain makes the kernel that sets one strip of coefficients,
// dst[lm][n] = src[lm][n] + Σ Y_lm · I_nl, summed over one or more terms.
// A term's harmonics lie group apart. dst may be src.
func expandPlain(lanes, group int) expandKernel {
	return func(dst, src []float64, terms []term, harmonics, table []float64, lMax int) {
		copy(dst, src[:(lMax+1)*(lMax+1)*lanes])
		for _, t := range terms {
			for l := range lMax + 1 {
				for n := 0; n < lanes; n += narrow {
					var r0, r1, r2, r3 float64
					for k := range order {
						c, u := table[t.piece+(l*order+k)*lanes+n:][:narrow], t.argument
						r0, r1, r2, r3 = r0*u+c[0], r1*u+c[1], r2*u+c[2], r3*u+c[3]
					}
					for lm := l * l; lm < (l+1)*(l+1); lm++ {
						c, y := dst[lm*lanes+n:][:narrow], harmonics[t.harmonics+lm*group]
						c[0], c[1], c[2], c[3] = c[0]+y*r0, c[1]+y*r1, c[2]+y*r2, c[3]+y*r3
					}
				}
			}
		}
	}
}

// productPlain makes the kernel that sets dst[l][i][n] = Σ_m a[lm][i] · b[lm][n]
// for i below rows, and adds the squares of dst to squares[n].
func productPlain(rows, lanes int) productKernel {
	return func(dst, a []float64, aLanes int, b []float64, lMax int, squares *[wide]float64) {
		for l := range lMax + 1 {
			for i := range rows {
				for n := 0; n < lanes; n += narrow {
					var p0, p1, p2, p3 float64
					for lm := l * l; lm < (l+1)*(l+1); lm++ {
						x, y := a[lm*aLanes+i], b[lm*lanes+n:][:narrow]
						p0, p1, p2, p3 = p0+x*y[0], p1+x*y[1], p2+x*y[2], p3+x*y[3]
					}
					for k, p := range [narrow]float64{p0, p1, p2, p3} {
						dst[(l*rows+i)*lanes+n+k] = p
						squares[n+k] += p * p
					}
				}
			}
		}
	}
}

// addScaledPlain adds factor·src to dst. Vector kernels need the length of src
// to be a positive multiple of their lanes.
func addScaledPlain(dst, src []float64, factor float64) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] += factor * x
	}
}
