//go:build !amd64 && !arm64

package soap

import "soapmap/internal/cpu"

var vectorKernels = map[cpu.Level]kernelSet{}
