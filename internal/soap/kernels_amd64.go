package soap

import "soapmap/internal/base/cpu"

var vectorKernels = map[cpu.Level]kernelSet{
	cpu.AVX2: {
		lanes:     narrow,
		harmonics: harmonicsAVX2,
		expand:    map[int]expandKernel{narrow: expandAVX2},
		product:   map[shape]productKernel{{2, narrow}: productAVX2x2, {4, narrow}: productAVX2x4},
		addScaled: addScaledAVX2,
	},
	cpu.AVX512: {
		lanes:     wide,
		harmonics: harmonicsAVX512,
		expand:    map[int]expandKernel{narrow: expandAVX2BesideWide, wide: expandAVX512},
		product: map[shape]productKernel{
			{2, narrow}: productAVX2x2, {4, narrow}: productAVX2x4,
			{2, wide}: productAVX512x2, {4, wide}: productAVX512x4, {6, wide}: productAVX512x6, {8, wide}: productAVX512x8,
		},
		addScaled: addScaledAVX512,
	},
}
