//go:build !amd64 && !arm64

package soap

import "soapmap/internal/base/cpu"

var vectorKernels = map[cpu.Level]kernelSet{}
