package ase

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/tidwall/gjson"

	"soapmap/internal/base/npy"
)

// itemSizes are those of the types of numpy that ASE stores numbers in.
var itemSizes = map[string]int64{
	"float64": 8, "float32": 4, "int64": 8, "int32": 4, "int16": 2, "int8": 1,
	"uint64": 8, "uint32": 4, "uint16": 2, "uint8": 1, "bool": 1,
}

// stored says where the bytes of an array are.
type stored struct {
	dtype        string
	offset, size int64
}

// locate reads [shape, type, offset], and checks it against the bytes that there are.
func locate(entry gjson.Result, available int64) (stored, error) {
	parts := entry.Array()
	if len(parts) != 3 || !parts[0].IsArray() || parts[2].Type != gjson.Number {
		return stored{}, errors.New("the description of an array is damaged")
	}
	itemSize, ok := itemSizes[parts[1].Str]
	if !ok {
		return stored{}, fmt.Errorf("an array has the type %.20q, where real numbers are needed", parts[1].Str)
	}
	size, offset := float64(itemSize), parts[2].Num // a product of integers could wrap around
	for _, length := range parts[0].ForEach {
		if size *= length.Num; length.Num < 0 || length.Num != math.Floor(length.Num) {
			return stored{}, errors.New("the shape of an array is damaged")
		}
	}
	if !(offset >= 0 && offset+size <= float64(available)) {
		return stored{}, fmt.Errorf("an array of %.0f bytes at byte %.0f lies beyond the %d bytes that there are; the file is damaged or cut short", size, offset, available)
	}
	return stored{parts[1].Str, int64(offset), int64(size)}, nil
}

// decode converts little-endian items of a type in itemSizes.
func decode(raw []byte, dtype string) []float64 {
	if dtype == "float64" {
		return npy.Floats(raw)
	}
	size := int(itemSizes[dtype])
	values := make([]float64, len(raw)/size)
	if dtype == "int32" { // the atomic numbers of a database
		for i := range values {
			values[i] = float64(int32(binary.LittleEndian.Uint32(raw[4*i:])))
		}
		return values
	}
	for i := range values {
		var bits uint64
		for j, b := range raw[i*size : (i+1)*size] {
			bits |= uint64(b) << (8 * j & 63)
		}
		switch unused := 64 - 8*size; dtype[0] {
		case 'f':
			values[i] = float64(math.Float32frombits(uint32(bits)))
		case 'i':
			values[i] = float64(int64(bits<<unused) >> unused)
		default:
			values[i] = float64(bits)
		}
	}
	return values
}
