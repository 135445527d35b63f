package selection_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/selection"
)

// The last point is a copy of the first, so it is never picked.
func ExampleFPS() {
	points := mat.NewDense(5, 1, []float64{0, 1, 4, 10, 0})
	fmt.Println(selection.FPS(points, 5))
	// Output: [0 3 2 1]
}

// CUR takes the longest row along each main direction in turn.
func ExampleCUR() {
	rows := mat.NewDense(4, 2, []float64{3, 0, 0, 1, 5, 0, 0, 2})
	fmt.Println(selection.CUR(rows, 2))
	// Output: [2 3]
}
