package linalg

import (
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestMirrorKeepsOneTriangleAndMakesTheMatrixSymmetric(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		for _, n := range []int{1, 5, 64, 131, 530} {
			lower, upper := random(seeded(), n, n), random(seeded(), n, n)
			original := mat.DenseCopyOf(lower)
			MirrorLower(lower)
			MirrorUpper(upper)
			wantClose(t, "lower kept", upperFilled(lower, 0), upperFilled(original, 0), 0)
			wantClose(t, "upper kept", upperFilled(upper.T(), 0), upperFilled(original.T(), 0), 0)
			wantClose(t, "lower mirrored", lower, lower.T(), 0)
			wantClose(t, "upper mirrored", upper, upper.T(), 0)
		}
	})
}
