package linalg

import "soapmap/internal/base/cpu"

// tileWidths is the number of widths in which a tile kernel comes.
const tileWidths = 3

// maxTile is the largest number of elements in a tile.
const maxTile = 8 * 24

// expm1Block is a multiple of the numbers that any expm1 kernel takes at once.
const expm1Block = 32

type tileKernel func(tiles, depth int, alpha float64, a []float64, aRow, aCol int,
	b []float64, beta float64, c []float64, cRow int)

// A kernelSet holds the innermost loops for one CPU level. The plain versions
// say what each does. The others check no bounds.
type kernelSet struct {
	rows  int                    // the height of a tile
	lanes int                    // the width of the narrowest tile
	tile  [tileWidths]tileKernel // for one, two and three times that width

	substitute func(l []float64, lRow int, x []float64)
	transpose  func(n int, dst []float64, dstRow int, src []float64, srcRow int)
	expm1      func(x []float64, scale float64)
	rowKernels
}

// rowKernels multiply four rows of n numbers, a multiple of 4, by vectors.
type rowKernels struct {
	addSymmetric func(n int, a []float64, aRow int, x, y, weights, sums []float64)
	subtractDots func(n int, a []float32, aRow int, x, sums []float64)
	subtractRows func(n int, a []float32, aRow int, y, weights []float64)
}

// width is that of the widest tile.
func (k *kernelSet) width() int { return tileWidths * k.lanes }

var kernels = kernelsFor(cpu.Active())
