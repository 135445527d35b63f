package soap

import (
	"unsafe"

	"soapmap/internal/base/cpu"
)

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../stubs_amd64.go -pkg soap

// The sides of a strip. Harmonics come in wide groups.
const narrow, folded, wide = 4, 6, 8

// The kernels' contracts stand beside their plain twins, in kernels_plain.go.
type (
	expandKernel  func(dst, src []float64, terms []term, harmonics, table []float64, lMax int)
	productKernel func(dst, a []float64, aLanes int, b []float64, bLanes, lMax int, squares *[wide]float64)
)

// kernelSet holds the kernels of one instruction set.
type kernelSet struct {
	directions func(r, weight, x, y, z []float64, f *fade, exponent int)
	harmonics  func(dst, weight, x, y, z, recurrence []float64, lMax int)
	expand     map[int]expandKernel // by the side of a strip; folded may be missing
	product    map[shape]productKernel
	addScaled  func(dst, src []float64, factor float64)
}

// shape is the part of a block that a product kernel computes, for each l. It is
// stored by cells of two rows and two columns, each column of cells in turn. A
// triangle lacks the cells below the diagonal.
type shape struct {
	rows, columns int
	triangle      bool
}

// wholeStrips is the one shape that is stored by plain columns, each of which is
// a vector of AVX-512.
var wholeStrips = shape{rows: wide, columns: wide}

// size is the room for one l.
func (s shape) size() int { return s.place(s.rows-1, s.columns-1) + 1 }

// has reports whether an entry is stored.
func (s shape) has(row, column int) bool { return !s.triangle || row/2 <= column/2 }

// place returns where an entry is stored.
func (s shape) place(row, column int) int {
	if s == wholeStrips {
		return column*wide + row
	}
	before := column / 2 * (s.rows / 2)
	if s.triangle {
		before = column / 2 * (column/2 + 1) / 2
	}
	return 4*(before+row/2) + column%2*2 + row%2
}

func kernelsFor(level cpu.Level) kernelSet {
	if set, ok := vectorKernels[level]; ok {
		return set
	}
	return plainKernels()
}

func roundUp(n, step int) int { return (n + step - 1) / step * step }

// aligned returns n zeros that start on a cache line.
func aligned(n int) []float64 {
	s := make([]float64, n+wide)
	skip := int(-uintptr(unsafe.Pointer(&s[0])) / 8 % wide)
	return s[skip:][:n:n]
}

// reserve makes *s at least n long, and keeps its content.
func reserve(s *[]float64, n int) {
	if n > len(*s) {
		larger := aligned(max(n, 2*len(*s)))
		copy(larger, *s)
		*s = larger
	}
}
