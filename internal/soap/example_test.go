package soap_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/soap"
)

var (
	options = soap.Options{
		Cutoff: 4, Sigma: 0.3, Smoothing: 0.5, CenterWeight: 1, NMax: 6, LMax: 4,
		Species: []atoms.Element{1, 8}, Normalize: true,
	}
	water = &atoms.Structure{
		Elements:  []atoms.Element{8, 1, 1},
		Positions: []atoms.Vec{{0, 0, 0}, {0.76, 0.59, 0}, {-0.76, 0.59, 0}},
	}
)

// The two hydrogen atoms of water are mirror images, and get the same row.
func ExampleCalculator_Atoms() {
	calculator, err := soap.New(options)
	if err != nil {
		log.Fatal(err)
	}
	rows := mat.NewDense(water.Len(), calculator.Width(), nil)
	if err := calculator.Atoms(rows, []soap.Sites{{Structure: water, Atoms: calculator.Centers(water)}}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("H with H: %.6f\n", mat.Dot(rows.RowView(1), rows.RowView(2)))
	fmt.Println("H is unlike O:", mat.Dot(rows.RowView(1), rows.RowView(0)) < 0.9)
	// Output:
	// H with H: 1.000000
	// H is unlike O: true
}

// A molecule that is turned and moved keeps its row.
func ExampleCalculator_Pooled() {
	calculator, err := soap.New(options)
	if err != nil {
		log.Fatal(err)
	}
	turned := &atoms.Structure{Elements: water.Elements}
	for _, p := range water.Positions {
		turned.Positions = append(turned.Positions, atoms.Vec{p[2] + 5, p[0], p[1]})
	}
	means := mat.NewDense(2, calculator.Width(), nil)
	if err := calculator.Pooled(means, []*atoms.Structure{water, turned}, true); err != nil {
		log.Fatal(err)
	}
	fmt.Println(mat.EqualApprox(means.RowView(0), means.RowView(1), 1e-12))
	// Output: true
}

// Rows are compact: they hold p[n, n'] and p[n', n] of one element once.
func ExampleCalculator_Columns() {
	calculator, err := soap.New(options)
	if err != nil {
		log.Fatal(err)
	}
	columns := calculator.Columns()
	fmt.Println(len(columns), "columns from", calculator.Width())
	for _, j := range []int{0, 1, 6} {
		fmt.Printf("%s = %.3f × row[%d]\n", columns[j].Label, columns[j].Factor, columns[j].Index)
	}
	// Output:
	// 540 columns from 390
	// H-H_l0_n0_n0 = 1.000 × row[0]
	// H-H_l0_n0_n1 = 0.707 × row[1]
	// H-H_l0_n1_n0 = 0.707 × row[1]
}
