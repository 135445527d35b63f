package soap

import "soapmap/internal/base/cpu"

var vectorKernels = map[cpu.Level]kernelSet{
	cpu.NEON: {
		lanes:     narrow,
		harmonics: harmonicsNEON,
		expand:    map[int]expandKernel{narrow: expandNEON},
		product:   map[shape]productKernel{{2, narrow}: productNEONx2, {4, narrow}: productNEONx4},
		addScaled: addScaledNEON,
	},
}
