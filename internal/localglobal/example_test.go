package localglobal_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
	"soapmap/internal/target"
)

// A model that has seen only the means of structures finds what each site contributes.
func ExamplePartition() {
	// A site has one feature x, and the value 10 x. Each structure has two sites.
	structures := func(x ...float64) *kernels.Samples {
		return kernels.Structures(mat.NewDense(len(x), 1, x), []int{0, 2, 4, 6}[:len(x)/2+1], true, false)
	}
	training := kpcovr.Training{
		Samples: structures(0, 2, 1, 3, 2, 4), Y: mat.NewDense(3, 1, []float64{-1, 0, 1}),
		Targets: kpcovr.TargetScaling{Mean: []float64{20}, Unit: []float64{10}},
	}
	training.Scaling = datatest.Must(kpcovr.NewScaling(training.Samples))
	training.Scaling.Apply(training.Samples.X)
	kernel := kernels.Kernel{Type: kernels.Polynomial, Gamma: 1, Degree: 1}
	solution, _, err := kpcovr.SolveFull(training, kernel, kernel.Gram(training.Samples), kpcovr.Settings{Lambda: 1e-8})
	if err != nil {
		panic(err)
	}

	shares := localglobal.Partition(solution.Model, target.Set{{}}, structures(0.5, 3.5), func(int) atoms.Element { return 6 })
	fmt.Printf("structure %.1f, sites %.1f\n", shares.Outputs.At(0, 0), mat.Col(nil, 0, shares.Contributions))
	// Output: structure 20.0, sites [5.0 35.0]
}
