package soap

import "soapmap/internal/cpu"

var vectorKernels = map[cpu.Level]kernelSet{}
