package linalg

import "soapmap/internal/base/cpu"

func kernelsFor(level cpu.Level) kernelSet {
	rows := rowKernels{addSymmetricAVX2, subtractDotsAVX2, subtractRowsAVX2}
	switch level {
	case cpu.AVX512:
		return kernelSet{
			rows: 8, lanes: 8, tile: [...]tileKernel{tileAVX512x8, tileAVX512x16, tileAVX512x24},
			substitute: substituteAVX512, transpose: transposeAVX2, expm1: expm1AVX512, rowKernels: rows,
		}
	case cpu.AVX2:
		return kernelSet{
			rows: 4, lanes: 4, tile: [...]tileKernel{tileAVX2x4, tileAVX2x8, tileAVX2x12},
			substitute: substituteAVX2, transpose: transposeAVX2, expm1: expm1AVX2, rowKernels: rows,
		}
	default:
		return plainKernels()
	}
}
