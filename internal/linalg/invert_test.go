package linalg

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"
)

func identity(n int) *mat.Dense {
	m := NewMatrix(n, n)
	for i := range n {
		m.Set(i, i, 1)
	}
	return m
}

func TestInvertLowerUndoesTheFactorAndSparesTheUpperTriangle(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, n := range []int{1, 2, 33, 100, 290} {
			l := randomFactor(n)
			stored := upperFilled(l, 1e300)
			InvertLower(stored)
			inverse := upperFilled(stored, 0)
			wantClose(t, "upper triangle", stored, upperFilled(inverse, 1e300), 0)
			wantClose(t, "L⁻¹L", reference(blas.NoTrans, blas.NoTrans, inverse, l), identity(n), 1e-13)

			want := identity(n)
			CholeskySolve(l, want)
			order := seeded().Perm(n)
			groups := append(slices.Collect(slices.Chunk(order, 5)), order[:1], order[n/2:])
			for g, block := range InverseBlocks(stored, groups) {
				wantClose(t, "block of A⁻¹", block, upperFilled(picked(want, groups[g], groups[g]), 0), 1e-13)
			}
		}
	})
}

func TestInvertLowerBitsIgnoreThreads(t *testing.T) {
	one := randomFactor(600)
	many := mat.DenseCopyOf(one)
	withThreads(1, func() { InvertLower(one) })
	withThreads(3, func() { InvertLower(many) })
	wantClose(t, "inverse", many, one, 0)
}
