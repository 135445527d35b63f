//go:build !amd64 && !arm64

package linalg

import "soapmap/internal/base/cpu"

func kernelsFor(cpu.Level) kernelSet { return plainKernels() }
