package linalg

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestPrincipalAxesOfAFallingSpectrum(t *testing.T) {
	x, vectors := withSpectrum(120, func(i float64) float64 { return math.Pow(0.7, i) })
	values, axes := PrincipalAxes(x, 20)
	if len(values) != 20 {
		t.Fatalf("got %d values", len(values))
	}
	for i, value := range values {
		overlap := floats.Dot(axes.RawRowView(i), mat.Col(nil, i, vectors))
		if math.Abs(value/math.Pow(0.49, float64(i))-1) > 1e-8 || math.Abs(overlap) < 1-1e-8 {
			t.Errorf("axis %d has the value %g, and the overlap %g with the true one", i, value, overlap)
		}
	}
}

func TestPrincipalAxesStopAtTheRank(t *testing.T) {
	if values, _ := PrincipalAxes(productOf(random(seeded(), 50, 3), random(seeded(), 3, 200)), 20); len(values) != 3 {
		t.Errorf("a matrix of rank 3 has the values %v", values)
	}
	if values, axes := PrincipalAxes(NewMatrix(5, 4), 2); values != nil || axes != nil {
		t.Errorf("zeros have the values %v", values)
	}
}
