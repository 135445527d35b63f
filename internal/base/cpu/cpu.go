// Package cpu picks the vector instructions that the numerical kernels use.
package cpu

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sys/cpu"
)

// Level is a set of vector instructions. Higher levels are faster.
type Level int

// The levels. AVX2 includes FMA; AVX512 includes the F, DQ and VL subsets.
const (
	Plain Level = iota
	NEON
	AVX2
	AVX512
)

// variable names the environment variable that lowers the level.
const variable = "SOAPMAP_CPU"

var names = [...]string{Plain: "plain", NEON: "neon", AVX2: "avx2", AVX512: "avx512"}

// String returns the level's name, as SOAPMAP_CPU spells it.
func (l Level) String() string { return names[l] }

var active, errSetting = choose(os.Getenv(variable), Available())

// Active returns the level to use: the one that SOAPMAP_CPU names, or else the
// highest that the processor has.
func Active() Level { return active }

// Check reports a value of SOAPMAP_CPU that Active had to ignore.
func Check() error { return errSetting }

// Available lists the levels that this processor can run, from Plain upwards.
func Available() []Level {
	levels := []Level{Plain}
	switch runtime.GOARCH {
	case "arm64":
		levels = append(levels, NEON)
	case "amd64":
		if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
			levels = append(levels, AVX2)
			if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
				levels = append(levels, AVX512)
			}
		}
	}
	return levels
}

func choose(setting string, available []Level) (Level, error) {
	best := available[len(available)-1]
	if setting == "" {
		return best, nil
	}
	var known []string
	for _, level := range available {
		if strings.EqualFold(setting, level.String()) {
			return level, nil
		}
		known = append(known, level.String())
	}
	return best, fmt.Errorf("%s=%s: this processor can run %s; name one of them or unset the variable",
		variable, setting, strings.Join(known, ", "))
}
