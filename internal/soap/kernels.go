package soap

import (
	"unsafe"

	"soapmap/internal/base/cpu"
)

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../stubs_amd64.go -pkg soap

// Vectors are narrow or, with AVX-512, wide.
const narrow, wide = 4, 8

// The kernels' contracts stand beside their plain twins, in kernels_plain.go.
type (
	harmonicsKernel func(dst, r, x, y, z, weight []float64, f *fade, recurrence []float64, lMax int)
	expandKernel    func(dst, src []float64, terms []term, harmonics, table []float64, lMax int)
	productKernel   func(dst, a []float64, aLanes int, b []float64, lMax int, squares *[wide]float64)
)

// shape is the number of rows and of lanes of a product.
type shape struct{ rows, lanes int }

// kernelSet holds the kernels of one instruction set.
type kernelSet struct {
	lanes     int // of the widest vector, and of a group of harmonics
	harmonics harmonicsKernel
	expand    map[int]expandKernel    // by lanes
	product   map[shape]productKernel // for even rows up to the lanes
	addScaled func(dst, src []float64, factor float64)
}

func kernelsFor(level cpu.Level) kernelSet {
	if set, ok := vectorKernels[level]; ok {
		return set
	}
	return plainKernels(narrow)
}

// strip is a run of radial functions that fit in one vector. The coefficients
// of an element are stored by strip, then (l, m), then lane; spare lanes are zero.
type strip struct {
	first, count, lanes int
	expand              expandKernel
}

func (k *kernelSet) strips(nMax int) (strips []strip) {
	for first := 0; first < nMax; first += k.lanes {
		lanes := k.lanes
		if nMax-first <= narrow {
			lanes = narrow
		}
		strips = append(strips, strip{first, min(lanes, nMax-first), lanes, k.expand[lanes]})
	}
	return strips
}

func paddedWidth(strips []strip) int {
	last := strips[len(strips)-1]
	return last.first + last.lanes
}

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
