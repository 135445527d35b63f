package soap

import "soapmap/internal/base/cpu"

var vectorKernels = map[cpu.Level]kernelSet{
	cpu.NEON: {
		directions: directionsNEON,
		harmonics:  harmonicsNEON,
		expand:     map[int]expandKernel{narrow: expandNEONx4, folded: expandNEONx6, wide: expandNEONx8},
		product: map[shape]productKernel{
			{4, 4, false}: productNEONx4x4, {4, 6, false}: productNEONx4x6, {4, 8, false}: productNEONx4x8, {6, 6, false}: productNEONx6x6,
			{4, 4, true}: triangleNEONx4, {6, 6, true}: triangleNEONx6, {8, 8, true}: triangleNEONx8,
		},
		addScaled: addScaledNEON,
	},
}
