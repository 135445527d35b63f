package soap

import (
	"maps"

	"soapmap/internal/base/cpu"
)

var vectorKernels = map[cpu.Level]kernelSet{
	cpu.AVX2: {
		directions: directionsAVX2,
		harmonics:  harmonicsAVX2,
		expand:     map[int]expandKernel{narrow: expandAVX2x4, folded: expandAVX2x6, wide: expandAVX2x8},
		product:    productsAVX2,
		addScaled:  addScaledAVX2,
	},
	cpu.AVX512: {
		directions: directionsAVX512,
		harmonics:  harmonicsAVX512,
		expand:     map[int]expandKernel{narrow: expandAVX2x4, wide: expandAVX512x8},
		product:    productsAVX512(),
		addScaled:  addScaledAVX512,
	},
}

var productsAVX2 = map[shape]productKernel{
	{4, 4, false}: productAVX2x4x4, {4, 6, false}: productAVX2x4x6, {4, 8, false}: productAVX2x4x8, {6, 6, false}: productAVX2x6x6,
	{4, 4, true}: triangleAVX2x4, {6, 6, true}: triangleAVX2x6, {8, 8, true}: triangleAVX2x8,
}

// productsAVX512 keeps the short vectors for the shapes that would not fill long ones.
func productsAVX512() map[shape]productKernel {
	products := maps.Clone(productsAVX2)
	products[wholeStrips] = productAVX512x8x8
	return products
}
