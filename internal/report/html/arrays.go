package html

import (
	"encoding/binary"
	"math"
	"slices"

	"soapmap/internal/report/view"
)

// array is a list of numbers, little-endian, which JSON carries as base64.
// page/arrays.js reads it.
type array struct {
	Type  string `json:"type"`
	Bytes []byte `json:"bytes"`
	// A stored integer i stands for Offset + Step·i, unless Step is 0.
	Offset float64 `json:"offset,omitempty"`
	Step   float64 `json:"step,omitempty"`
}

func pack[T uint8 | uint16 | int32 | float32 | float64, N int | float64](name string, values []N) array {
	converted := make([]T, len(values))
	for i, x := range values {
		converted[i] = T(x)
	}
	bytes, _ := binary.Append([]byte{}, binary.LittleEndian, converted) // fails only for other types
	return array{Type: name, Bytes: bytes}
}

func holds[T uint8 | int32, N int | float64](values []N) bool {
	return !slices.ContainsFunc(values, func(x N) bool { return N(T(x)) != x })
}

// exact stores values in the smallest type that loses nothing.
func exact[N int | float64](values []N) array {
	switch {
	case holds[uint8](values):
		return pack[uint8]("uint8", values)
	case holds[int32](values):
		return pack[int32]("int32", values)
	}
	return pack[float64]("float64", values)
}

// single keeps about seven digits.
func single(values []float64) array { return pack[float32]("float32", values) }

// coarse keeps the values to 1/65535 of their range, which is finer than a screen.
func coarse(values []float64) array {
	low, high := view.Extent(values)
	if view.Known(values) < len(values) || low == high {
		return single(values)
	}
	step := (high - low) / math.MaxUint16
	steps := make([]float64, len(values))
	for i, x := range values {
		steps[i] = math.Round((x - low) / step)
	}
	a := pack[uint16]("uint16", steps)
	a.Offset, a.Step = low, step
	return a
}
