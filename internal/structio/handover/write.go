// Package handover passes structures to and from the Python package with every
// name, type and bit intact, which no text format allows. Both ends come in one
// wheel, so this is no format to store in. python/soapmap/_handover.py is its twin.
//
// A frame is Magic, the size of its records in bytes, and the records:
//
//	name    a text, which is its size and then UTF-8
//	scope   a byte: one value, a list, or a row per atom
//	kind    a byte: f for float64, i for int64, b for a byte of 0 or 1, U for a text
//	count   the number of values, which follow
//
// Sizes and counts are 64 bits, and all is little-endian. The first six records
// are the file, the frame, the atomic numbers, the positions, the cell and the
// periodic axes. The others are properties.
package handover

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// Magic starts every frame.
const Magic = "soapmap frame 1\n"

// The scopes of a record.
const (
	single  = '1'
	list    = 'n'
	perAtom = 'a'
)

const wordSize = 8

var order = binary.LittleEndian

// Append appends s as a frame.
func Append(dst []byte, s *atoms.Structure) []byte {
	numbers := make([]int64, s.Len())
	for i, element := range s.Elements {
		numbers[i] = int64(element)
	}
	dst = order.AppendUint64(append(dst, Magic...), 0)
	start := len(dst)
	dst = appendRecord(dst, "file", single, s.File)
	dst = appendRecord(dst, "frame", single, int64(s.Frame))
	dst = appendRecord(dst, "numbers", perAtom, numbers)
	dst = appendRecord(dst, "positions", perAtom, flatten(s.Positions))
	dst = appendRecord(dst, "cell", list, flatten(s.Cell.Vectors[:]))
	dst = appendRecord(dst, "pbc", list, s.Cell.Periodic[:])
	for _, p := range s.Properties {
		dst = appendRecord(dst, p.Name, list, p.Value)
	}
	for _, p := range s.AtomProperties {
		dst = appendRecord(dst, p.Name, perAtom, p.Values)
	}
	order.PutUint64(dst[start-wordSize:], uint64(len(dst)-start))
	return dst
}

func flatten(vectors []atoms.Vec) []float64 {
	flat := slices.Grow([]float64(nil), 3*len(vectors))
	for _, v := range vectors {
		flat = append(flat, v[:]...)
	}
	return flat
}

// appendRecord gives a value that is no slice the scope single.
func appendRecord(dst []byte, name string, scope byte, value any) []byte {
	switch v := value.(type) {
	case float64:
		return appendRecord(dst, name, single, []float64{v})
	case int64:
		return appendRecord(dst, name, single, []int64{v})
	case bool:
		return appendRecord(dst, name, single, []bool{v})
	case string:
		return appendRecord(dst, name, single, []string{v})
	}
	dst = append(appendText(dst, name), scope)
	switch v := value.(type) {
	case []float64:
		return appendValues(dst, 'f', v, func(dst []byte, x float64) []byte { return order.AppendUint64(dst, math.Float64bits(x)) })
	case []int64:
		return appendValues(dst, 'i', v, func(dst []byte, x int64) []byte { return order.AppendUint64(dst, uint64(x)) })
	case []bool:
		return appendValues(dst, 'b', v, appendBool)
	case []string:
		return appendValues(dst, 'U', v, appendText)
	}
	panic(fmt.Sprintf("handover: the property %q is a %T", name, value))
}

func appendValues[T any](dst []byte, kind byte, values []T, appendOne func([]byte, T) []byte) []byte {
	dst = order.AppendUint64(append(dst, kind), uint64(len(values)))
	for _, value := range values {
		dst = appendOne(dst, value)
	}
	return dst
}

func appendBool(dst []byte, value bool) []byte {
	if value {
		return append(dst, 1)
	}
	return append(dst, 0)
}

func appendText(dst []byte, text string) []byte {
	return append(order.AppendUint64(dst, uint64(len(text))), text...)
}
