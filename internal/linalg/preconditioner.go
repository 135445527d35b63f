package linalg

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

// A preconditioner is a Cholesky factor of A with most of its work left out:
//
//	    ⎡ L₀           ⎤   L₀L₀ᵀ = A₀₀ for some random rows, the landmarks
//	L = ⎢ B₁  L₁       ⎥   Bᵢ = Aᵢ₀ L₀⁻ᵀ
//	    ⎣ B₂  0   L₂ … ⎦   LᵢLᵢᵀ = Aᵢᵢ − BᵢBᵢᵀ for each cluster of the other rows
//
// LLᵀ equals A but between clusters, where it is the Nyström approximation.
type preconditioner struct {
	landmarks *factorRows
	clusters  []*factorRows // largest first, so that the threads finish together
}

// The landmarks are this share of the rows, and no cluster is larger. The factor
// then costs an eighth of the whole one. More of either saves as much as it costs.
const landmarkShare = 6

// newPreconditioner returns nil if A is not positive definite or, at little cost,
// if the landmarks leave more than mostLeft of a typical diagonal element. Leaving
// the rows that are marked out of A leaves them out of L, and changes nothing else.
func newPreconditioner(a view, marked []bool, mostLeft float64) *preconditioner {
	size := roundUp(ceilDiv(a.rows, landmarkShare), 4)
	var landmarks, others []int
	for _, i := range rand.New(rand.NewPCG(0, 0)).Perm(a.rows) {
		if len(landmarks) < size && !marked[i] {
			landmarks = append(landmarks, i)
		} else {
			others = append(others, i)
		}
	}
	corner := newView(len(landmarks), len(landmarks))
	slices.Sort(landmarks)
	lastRows(corner, a, landmarks)
	if !cholesky(corner) || lastPivots(corner) > mostLeft {
		return nil
	}
	parts := clusters(sketch(a, landmarks), others, size)
	slices.SortStableFunc(parts, func(a, b []int) int { return len(b) - len(a) })

	p := &preconditioner{landmarks: newFactorRows(corner, landmarks, len(landmarks))}
	var buffer Buffer
	for _, part := range parts {
		rows := slices.DeleteFunc(slices.Clone(part), func(i int) bool { return marked[i] })
		kept := len(rows)
		rows = append(rows, slices.DeleteFunc(part, func(i int) bool { return !marked[i] })...)

		both := viewOf(buffer.Shaped(len(rows), corner.cols+len(rows)))
		b, l := both.colRange(0, corner.cols), both.colRange(corner.cols, both.cols)
		lastRows(both, a, slices.Concat(landmarks, rows))
		solve(corner, true, b.t())
		multiply(blas.Lower, -1, b, b.t(), 1, l)
		if !cholesky(l) {
			return nil
		}
		p.clusters = append(p.clusters, newFactorRows(both, rows, kept))
	}
	return p
}

// lastPivots returns the mean of the last quarter of a factor's pivots: about what
// all of its rows would leave of the diagonal element of a further one.
func lastPivots(l view) (mean float64) {
	count := ceilDiv(l.rows, 4)
	for i := l.rows - count; i < l.rows; i++ {
		mean += l.at(i, i) * l.at(i, i) / float64(count)
	}
	return mean
}

// sketch returns a few of the landmarks' columns of A, by which rows can be clustered.
func sketch(a view, landmarks []int) view {
	columns := newView(a.rows, min(64, len(landmarks)))
	eachRow(a.rows, 16*columns.cols, func(i int) {
		for c := range columns.cols {
			j := landmarks[c*len(landmarks)/columns.cols]
			columns.row(i)[c] = a.at(max(i, j), min(i, j))
		}
	})
	return columns
}

// lastRows fills dst with the last rows of the lower triangle of A(listed, listed).
func lastRows(dst, a view, listed []int) {
	first := len(listed) - dst.rows
	eachRow(dst.rows, 4*dst.cols, func(r int) {
		i, to := listed[first+r], dst.row(r)
		from := a.row(i)
		for c, j := range listed[:first+r+1] {
			if j <= i {
				to[c] = from[j]
			}
		}
	})
	// What lies above A's diagonal is read from below it, along a few rows at a time.
	eachRow(ceilDiv(dst.cols, padding), 4*padding*dst.rows, func(band int) {
		lo := band * padding
		for r := max(0, lo-first); r < dst.rows; r++ {
			i, to := listed[first+r], dst.row(r)[lo:]
			for c, j := range listed[lo:min(lo+padding, len(listed))] {
				if j > i {
					to[c] = a.at(j, i)
				}
			}
		}
	})
}

// apply sets z[v] = (LLᵀ)⁻¹ r[v]. Where leaveOut[v] is set, L lacks the marked rows, and z[v] is zero in them.
func (p *preconditioner) apply(z, r [][]float64, leaveOut []bool) {
	top := p.landmarks.load(r)
	p.landmarks.forward(top)
	shares := make([]view, len(p.clusters))
	spread(len(p.clusters), len(r[0])*len(r[0]), func(c int) {
		f := p.clusters[c]
		work := f.load(r)
		copyView(work, top)
		f.forward(work)
		for v := range work.rows {
			clear(work.row(v)[:f.offset])
			if leaveOut[v] {
				clear(work.row(v)[f.offset+f.kept:])
			}
		}
		f.backward(work)
		f.store(z, work)
		shares[c] = work.colRange(0, f.offset)
	})
	for _, share := range shares {
		for v := range top.rows {
			floats.Add(top.row(v), share.row(v))
		}
	}
	p.landmarks.backward(top)
	p.landmarks.store(z, top)
}
