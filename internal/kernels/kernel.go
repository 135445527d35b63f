// Package kernels evaluates kernels between samples: single feature vectors,
// or structures that are weighted sets of them (the additive kernel).
//
// Every value that it returns is the kernel less Kernel.Shift. Centring removes
// any constant, and an RBF kernel held as k − 1 keeps its digits at small γ.
package kernels

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/linalg"
)

// Type is the functional form of a kernel.
type Type string

// The kernel types.
const (
	Linear      Type = "linear"      // x·x'
	RBF         Type = "rbf"         // exp(−γ|x − x'|²)
	Polynomial  Type = "polynomial"  // (γ x·x' + c)^degree
	Precomputed Type = "precomputed" // looked up: a sample's one feature is its index in Table
)

// Kernel is a kernel function between two feature vectors.
type Kernel struct {
	Type   Type
	Gamma  float64
	Offset float64
	Degree int
	Table  *Table
}

// Table holds a precomputed kernel.
type Table struct {
	Values *mat.Dense // a row per sample, a column per sample of the fit
	Self   []float64  // each row's kernel with itself; NaN if unknown
}

// HasGamma reports whether the kernel depends on γ.
func (k Kernel) HasGamma() bool { return k.Type == RBF || k.Type == Polynomial }

// Shift returns the constant that is missing from all values.
func (k Kernel) Shift() float64 {
	if k.Type == RBF {
		return 1
	}
	return 0
}

// toArguments turns the dot products of a vector with others into what the
// kernel is a function of, whatever γ: squared distances for RBF.
func (k Kernel) toArguments(dots []float64, square float64, otherSquares []float64) {
	if k.Type != RBF {
		return
	}
	otherSquares = otherSquares[:len(dots)]
	for j, dot := range dots {
		distance := square + otherSquares[j] - 2*dot
		if distance < 0 {
			distance = 0
		}
		dots[j] = distance
	}
}

// toValues turns arguments into kernel values.
func (k Kernel) toValues(arguments []float64) {
	switch k.Type {
	case RBF:
		linalg.Expm1(arguments, -k.Gamma)
	case Polynomial:
		for j, dot := range arguments {
			base, power := k.Gamma*dot+k.Offset, 1.0
			for range k.Degree {
				power *= base
			}
			arguments[j] = power
		}
	case Linear, Precomputed:
	}
}

// lookUp fills dst with the table's entries for the indices in a and b.
func (t *Table) lookUp(dst, a, b *mat.Dense) {
	rows, _ := dst.Dims()
	for i := range rows {
		source := t.Values.RawRowView(int(a.At(i, 0)))
		row := dst.RawRowView(i)
		for j := range row {
			row[j] = source[int(b.At(j, 0))]
		}
	}
}

// NewTable wraps the kernel between some samples (rows) and the n samples of a
// fit (columns). The rows' kernels with themselves are the diagonal of a
// symmetric matrix, or column n if there is one more.
func NewTable(values *mat.Dense, n int) *Table {
	rows, columns := values.Dims()
	table := &Table{Values: values, Self: make([]float64, rows)}
	symmetric := rows == n && columns == n && isSymmetric(values)
	for i := range table.Self {
		switch {
		case symmetric:
			table.Self[i] = values.At(i, i)
		case columns > n:
			table.Self[i] = values.At(i, n)
		default:
			table.Self[i] = math.NaN()
		}
	}
	return table
}

// isSymmetric allows for matrices that were computed in single precision.
func isSymmetric(a *mat.Dense) bool {
	n, _ := a.Dims()
	for i := range n {
		for j, value := range a.RawRowView(i)[:i] {
			if math.Abs(value-a.At(j, i)) > 1e-5*(math.Abs(a.At(i, i))+math.Abs(a.At(j, j))) {
				return false
			}
		}
	}
	return true
}
