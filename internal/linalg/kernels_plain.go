package linalg

import "math"

// The shape of the plain tiles, which NEON shares.
const (
	plainRows  = 4
	plainLanes = 4
)

func plainKernels() kernelSet {
	return kernelSet{
		rows: plainRows, lanes: plainLanes,
		tile:       [...]tileKernel{tilePlain(plainLanes), tilePlain(2 * plainLanes), tilePlain(3 * plainLanes)},
		substitute: substitutePlain, transpose: transposePlain, expm1: expm1Plain,
		rowKernels: rowKernels{addSymmetricPlain, subtractDotsPlain, subtractRowsPlain},
	}
}

// tilePlain returns the kernel that sets a column of tiles to C = αAB + βC.
// A(i, p) is a[i·aRow + p·aCol], and B is depth×width without gaps. Each element
// is summed in the order of p. If β is zero, C is not read.
func tilePlain(width int) tileKernel {
	return func(tiles, depth int, alpha float64, a []float64, aRow, aCol int,
		b []float64, beta float64, c []float64, cRow int,
	) {
		for i := 0; i < tiles*plainRows; i += 2 {
			for j := 0; j < width; j += plainLanes {
				for r, sums := range sumBlock(depth, a[i*aRow:], aRow, aCol, b[j:], width) {
					out := c[(i+r)*cRow+j:][:plainLanes]
					if beta == 0 {
						clear(out)
					}
					for l, sum := range sums {
						out[l] = alpha*sum + beta*out[l]
					}
				}
			}
		}
	}
}

// sumBlock multiplies two rows by four columns, as many sums as fit in registers.
func sumBlock(depth int, a []float64, aRow, aCol int, b []float64, bRow int) [2][plainLanes]float64 {
	var s0, s1, s2, s3, t0, t1, t2, t3 float64
	for p := range depth {
		u, v, row := a[p*aCol], a[p*aCol+aRow], (*[plainLanes]float64)(b[p*bRow:])
		s0, s1, s2, s3 = s0+u*row[0], s1+u*row[1], s2+u*row[2], s3+u*row[3]
		t0, t1, t2, t3 = t0+v*row[0], t1+v*row[1], t2+v*row[2], t3+v*row[3]
	}
	return [2][plainLanes]float64{{s0, s1, s2, s3}, {t0, t1, t2, t3}}
}

// substitutePlain overwrites x, a tile of full width without gaps, with L⁻¹X.
// The diagonal of l holds reciprocals.
func substitutePlain(l []float64, lRow int, x []float64) {
	const width = tileWidths * plainLanes
	for i := range plainRows {
		row := x[i*width:][:width]
		for j, sum := range row {
			for p := range i {
				sum -= l[i*lRow+p] * x[p*width+j]
			}
			row[j] = sum * l[i*lRow+i]
		}
	}
}

// transposePlain copies a 4×n strip to an n×4 one. n is a multiple of 4.
func transposePlain(n int, dst []float64, dstRow int, src []float64, srcRow int) {
	for j := range n {
		out := dst[j*dstRow:][:4]
		out[0], out[1], out[2], out[3] = src[j], src[srcRow+j], src[2*srcRow+j], src[3*srcRow+j]
	}
}

// expm1Plain is Expm1 for a multiple of expm1Block numbers.
func expm1Plain(x []float64, scale float64) {
	for i, v := range x {
		x[i] = math.Expm1(scale * v)
	}
}

func fourRows[T any](n int, a []T, aRow int) (a0, a1, a2, a3 []T) {
	return a[:n], a[aRow:][:n], a[2*aRow:][:n], a[3*aRow:][:n]
}

// addSymmetricPlain computes sums += Ax and y += Aᵀ·weights in one pass over A.
func addSymmetricPlain(n int, a []float64, aRow int, x, y, weights, sums []float64) {
	a0, a1, a2, a3 := fourRows(n, a, aRow)
	w0, w1, w2, w3 := weights[0], weights[1], weights[2], weights[3]
	s0, s1, s2, s3 := sums[0], sums[1], sums[2], sums[3]
	for j, v := range x[:n] {
		s0, s1, s2, s3 = s0+a0[j]*v, s1+a1[j]*v, s2+a2[j]*v, s3+a3[j]*v
		y[j] = y[j] + w0*a0[j] + w1*a1[j] + w2*a2[j] + w3*a3[j]
	}
	sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
}

// subtractDotsPlain computes sums −= Ax.
func subtractDotsPlain(n int, a []float32, aRow int, x, sums []float64) {
	a0, a1, a2, a3 := fourRows(n, a, aRow)
	s0, s1, s2, s3 := sums[0], sums[1], sums[2], sums[3]
	for j, v := range x[:n] {
		s0, s1, s2, s3 = s0-float64(a0[j])*v, s1-float64(a1[j])*v, s2-float64(a2[j])*v, s3-float64(a3[j])*v
	}
	sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
}

// subtractRowsPlain computes y −= Aᵀ·weights.
func subtractRowsPlain(n int, a []float32, aRow int, y, weights []float64) {
	a0, a1, a2, a3 := fourRows(n, a, aRow)
	w0, w1, w2, w3 := weights[0], weights[1], weights[2], weights[3]
	for j, v := range y[:n] {
		y[j] = v - w0*float64(a0[j]) - w1*float64(a1[j]) - w2*float64(a2[j]) - w3*float64(a3[j])
	}
}
