package kernels_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/kernels"
)

// Two points at a distance of 5 have the kernel exp(−25γ).
func ExampleKernel_Gram() {
	rbf := kernels.Kernel{Type: kernels.RBF, Gamma: 0.04}
	gram := rbf.Gram(&kernels.Samples{X: mat.NewDense(2, 2, []float64{0, 0, 3, 4})})
	fmt.Printf("%.4f\n", gram.At(0, 1)+rbf.Shift())
	// Output: 0.3679
}

// The two hydrogens of a water molecule are copies, and become one site.
func ExampleStructures() {
	centres := mat.NewDense(3, 2, []float64{1, 0, 0, 1, 0, 1})
	water := kernels.Structures(centres, []int{0, 3}, true, true)
	fmt.Printf("%.2f\n", water.Weights)
	// Output: [0.33 0.67]
}
