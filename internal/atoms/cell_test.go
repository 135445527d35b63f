package atoms

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestReducedUndoesAnyShear(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		cell := CellFromParameters(Vec{3, 4, 5}, Vec{90, 90, 90})
		for range 5 {
			i := random.IntN(3)
			cell.Vectors[i] = cell.Vectors[i].Add(cell.Vectors[(i+1+random.IntN(2))%3].Scale(float64(random.IntN(21) - 10)))
		}
		var lengths []float64
		for _, v := range cell.Reduced().Vectors {
			lengths = append(lengths, v.Norm())
		}
		if slices.Sort(lengths); !slices.Equal(lengths, []float64{3, 4, 5}) {
			t.Fatalf("%v is reduced to the lengths %v", cell.Vectors, lengths)
		}
	}
	slab := Cell{Vectors: [3]Vec{{3, 0, 0}, {30, 4, 0}, {30, 0, 1}}, Periodic: [3]bool{true, true, false}}
	if got := slab.Reduced().Vectors; got != [3]Vec{{3, 0, 0}, {0, 4, 0}, {30, 0, 1}} {
		t.Errorf("the slab is reduced to %v", got)
	}
}

func TestCellFromNumbers(t *testing.T) {
	height := 2 * math.Sqrt(3)
	for _, c := range []struct {
		numbers []float64
		b       Vec
	}{
		{[]float64{3, 4, 5}, Vec{0, 4, 0}},
		{[]float64{3, 4, 5, 90, 90, 120}, Vec{-2, height, 0}},
		{[]float64{3, 0, 0, 1, 4, 2, 0, 0, 5}, Vec{1, 4, 2}},
	} {
		cell, err := CellFromNumbers(c.numbers)
		if err != nil || cell.Vectors[1].Sub(c.b).Norm() > 1e-12 || cell.Vectors[2] != (Vec{0, 0, 5}) || !cell.Periodic[2] {
			t.Errorf("%v gives %v, %v", c.numbers, cell, err)
		}
	}
}
