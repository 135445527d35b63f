package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unsafe"

	"soapmap/internal/base/lazy"
)

// dtype is the type of an array's items.
type dtype struct {
	kind      byte // numpy's letter: f, i, u, b, or U for text
	size      int  // in bytes
	bigEndian bool
}

const runeSize = 4 // numpy holds text as UTF-32

var (
	descrPattern = lazy.Regexp(`^([<>|=]?)(f[248]|[iu][1248]|b1|U[1-9]\d{0,8})$`)
	littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1
)

func parseDtype(descr string) (dtype, error) {
	m := descrPattern().FindStringSubmatch(descr)
	switch {
	case descr == "":
		return dtype{}, errors.New("the array has named fields; save a plain array of numbers")
	case descr == "|O":
		return dtype{}, errors.New("the array holds Python objects; if it is a list of arrays, join them with numpy.concatenate")
	case m == nil:
		return dtype{}, fmt.Errorf("the array's type is %q; save real numbers, as with astype(float)", descr)
	}
	t := dtype{kind: m[2][0], bigEndian: m[1] == ">"}
	t.size, _ = strconv.Atoi(m[2][1:])
	if t.kind == 'U' {
		t.size *= runeSize
	}
	return t, nil
}

// bits returns item i of raw as an unsigned number.
func (t dtype) bits(raw []byte, i int) uint64 {
	var item [8]byte
	copy(item[:], raw[i*t.size:(i+1)*t.size])
	if t.bigEndian {
		slices.Reverse(item[:t.size])
	}
	return binary.LittleEndian.Uint64(item[:])
}

func (t dtype) integer(raw []byte, i int) int64 {
	if t.kind != 'i' {
		return int64(t.bits(raw, i))
	}
	unused := 64 - 8*t.size
	return int64(t.bits(raw, i)<<unused) >> unused
}

func (t dtype) float(raw []byte, i int) float64 {
	switch bits := t.bits(raw, i); {
	case t.kind == 'i':
		return float64(t.integer(raw, i))
	case t.kind != 'f':
		return float64(bits)
	case t.size == 2:
		return halfPrecision(uint16(bits))
	case t.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	default:
		return math.Float64frombits(bits)
	}
}

// decodeFloats converts the len(dst) items of raw.
func (t dtype) decodeFloats(dst []float64, raw []byte) {
	switch {
	case t == dtype{kind: 'f', size: 8} && littleEndian:
		copy(bytesOf(dst), raw)
	case t == dtype{kind: 'f', size: 4}:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:])))
		}
	default:
		for i := range dst {
			dst[i] = t.float(raw, i)
		}
	}
}

func (t dtype) decodeInts(dst []int, raw []byte) {
	for i := range dst {
		dst[i] = int(t.integer(raw, i))
	}
}

// decodeTexts drops the zeros with which numpy pads each text.
func (t dtype) decodeTexts(dst []string, raw []byte) {
	letter := dtype{size: runeSize, bigEndian: t.bigEndian}
	width := t.size / runeSize
	for i := range dst {
		runes := make([]rune, width)
		for j := range runes {
			runes[j] = rune(letter.bits(raw, i*width+j))
		}
		for len(runes) > 0 && runes[len(runes)-1] == 0 {
			runes = runes[:len(runes)-1]
		}
		dst[i] = string(runes)
	}
}

// halfPrecision decodes IEEE 754 binary16: a sign, 5 bits of exponent with a
// bias of 15, and 10 bits of fraction.
func halfPrecision(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&0x1f), float64(bits&0x3ff)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// bytesOf views the memory of values.
func bytesOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}

// Floats returns the numbers that little-endian bytes stand for.
func Floats(raw []byte) []float64 {
	values := make([]float64, len(raw)/8)
	dtype{kind: 'f', size: 8}.decodeFloats(values, raw)
	return values
}

// encodeFloats returns values as little-endian bytes, which may share their
// memory.
func encodeFloats(values []float64) []byte {
	if littleEndian {
		return bytesOf(values)
	}
	raw := make([]byte, 0, 8*len(values))
	for _, x := range values {
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(x))
	}
	return raw
}
