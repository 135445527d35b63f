package linalg

import "soapmap/internal/base/cpu"

func kernelsFor(level cpu.Level) kernelSet {
	set := plainKernels()
	if level == cpu.NEON {
		set.tile = [...]tileKernel{tileNEONx4, tileNEONx8, tileNEONx12}
	}
	return set
}
