package linalg_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

func ExampleCholesky() {
	a, b := mat.NewDense(2, 2, []float64{4, 2, 2, 5}), mat.NewDense(2, 1, []float64{8, 12})
	if !linalg.Cholesky(a) {
		log.Fatal("not positive definite")
	}
	linalg.CholeskySolve(a, b)
	fmt.Println("x =", b.RawMatrix().Data)

	linalg.InvertLower(a)
	fmt.Println("A⁻¹(0, 0) =", linalg.InverseBlocks(a, [][]int{{0}})[0].At(0, 0))
	// Output:
	// x = [1 2]
	// A⁻¹(0, 0) = 0.3125
}

// One call finds the top eigenvalue of K and that of K + VVᵀ.
func ExampleTopEigen() {
	k := mat.NewDense(3, 3, []float64{3, 0, 0, 0, 2, 0, 0, 0, 1})
	space, err := linalg.TopEigen(linalg.EigenProblem{
		N: 3, Count: 1,
		Apply:   func(dst, x *mat.Dense) { linalg.Gemm(blas.NoTrans, blas.NoTrans, 1, k, x, 0, dst) },
		Update:  mat.NewDense(3, 1, []float64{0, 0, 2}),
		Mixings: []linalg.Mixing{{Matrix: 1}, {Matrix: 1, Update: 1}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", space.Values)
	// Output: [[3.000] [5.000]]
}
