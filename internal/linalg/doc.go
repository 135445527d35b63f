// Package linalg holds the dense linear algebra that has to be fast: matrix
// products, triangular solves, Cholesky factors and their inverses, conjugate
// gradients, the top eigenpairs of a kernel and a vector exponential. Importing it
// also puts its products and solves under gonum.
//
// Matrices are row-major and may be strided views. A result must not overlap an
// operand. Shapes that do not fit cause a panic, as in gonum. Every routine may
// be called from several goroutines, and gives the same bits on any number of
// threads.
package linalg

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../stubs_amd64.go -pkg linalg
