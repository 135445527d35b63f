package html

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"math/bits"
	"slices"

	"github.com/klauspost/compress/gzip"
)

// archive gathers the page's lists of numbers. page/data/archive.js reads it.
type archive struct{ bytes []byte }

// array locates a list in the archive. Its numbers are stored as unsigned
// codes, first all their lowest bytes and then all the next, which compresses well.
type array struct {
	At     int `json:"at"`
	Length int `json:"length"`
	Width  int `json:"width"` // bytes in a code
	// Code 0 is a missing value, and any other stands for (Offset + code) / Scale.
	// If Scale is 0, the codes are the bits of float64s.
	Offset float64 `json:"offset"`
	Scale  float64 `json:"scale"`
	// Table, if there is one, has the distinct values, and the numbers index it.
	Table *array `json:"table,omitempty"`
	// Base, if there is one, is to be added.
	Base *array `json:"base,omitempty"`
}

const (
	// maxDecimals is the most that exact looks for.
	maxDecimals = 10
	// maxTable is the most distinct values that are worth a table.
	maxTable = 4096
)

// exact loses nothing. Numbers that were read from text mostly have few decimals,
// and take less room as whole multiples of a power of ten.
func (a *archive) exact(values []float64) array {
	for decimals := range maxDecimals + 1 {
		scale := math.Pow10(decimals)
		isLost := func(x float64) bool {
			return !math.IsNaN(x) && (math.Abs(x*scale) > 1<<50 || math.Round(x*scale)/scale != x)
		}
		if !slices.ContainsFunc(values, isLost) {
			return a.scaled(values, scale)
		}
	}
	if list, ok := a.tabled(values); ok {
		return list
	}
	return a.float64s(values)
}

func (a *archive) float64s(values []float64) array {
	return a.add(array{Length: len(values), Width: 8}, func(i int) uint64 { return math.Float64bits(values[i]) })
}

// tabled stores values that repeat, such as shares of a few atoms, and loses nothing.
func (a *archive) tabled(values []float64) (list array, ok bool) {
	var distinct []float64
	index, codes := map[uint64]int{}, make([]int, len(values))
	for i, x := range values {
		code, seen := index[math.Float64bits(x)]
		if !seen {
			if code = len(distinct); code >= min(maxTable, len(values)/2) {
				return array{}, false
			}
			index[math.Float64bits(x)], distinct = code, append(distinct, x)
		}
		codes[i] = code
	}
	list = a.whole(codes)
	list.Table = new(a.float64s(distinct))
	return list, true
}

func (a *archive) whole(values []int) array {
	if len(values) == 0 {
		return array{}
	}
	offset := slices.Min(values) - 1
	list := array{Length: len(values), Width: widthOf(uint64(slices.Max(values) - offset)), Offset: float64(offset), Scale: 1}
	return a.add(list, func(i int) uint64 { return uint64(values[i] - offset) })
}

// lengths keeps six decimals.
func (a *archive) lengths(values []float64) array {
	return a.exact(mapped(values, func(x float64) float64 { return math.Round(x*1e6) / 1e6 }))
}

// single keeps about seven digits.
func (a *archive) single(values []float64) array {
	return a.exact(mapped(values, func(x float64) float64 { return float64(float32(x)) }))
}

// coarse keeps the values to 1/65,533 of their range, which is finer than a screen.
func (a *archive) coarse(values []float64) array {
	low, high := knownRange(values)
	scale := (math.MaxUint16 - 2) / (high - low)
	if !(scale > 0 && max(-low, high)*scale < 1<<50) {
		return a.exact(values)
	}
	return a.scaled(values, scale)
}

// track stores a list that changes little by little, as its changes, which are small.
type track struct {
	last   array
	values []float64 // as they are read from last
	scale  float64   // they are kept to multiples of its inverse
}

func (a *archive) follow(t *track, values []float64) array {
	changes := make([]float64, len(values))
	for i, x := range values {
		if changes[i] = math.Round((x-t.values[i])*t.scale) / t.scale; !(math.Abs(changes[i]*t.scale) < 1<<31) {
			t.last, t.values = a.exact(values), values
			return t.last
		}
	}
	list := a.scaled(changes, t.scale)
	for i, x := range t.values {
		changes[i] += x
	}
	list.Base = new(t.last)
	t.last, t.values = list, changes
	return list
}

// scaled rounds the values to multiples of 1/scale.
func (a *archive) scaled(values []float64, scale float64) array {
	low, high := knownRange(values)
	offset := math.Round(low*scale) - 1
	list := array{Length: len(values), Width: widthOf(uint64(math.Round(high*scale) - offset)), Offset: offset, Scale: scale}
	return a.add(list, func(i int) uint64 {
		if math.IsNaN(values[i]) {
			return 0
		}
		return uint64(math.Round(values[i]*scale) - offset)
	})
}

func (a *archive) add(list array, code func(i int) uint64) array {
	list.At = len(a.bytes)
	a.bytes = append(a.bytes, make([]byte, list.Length*list.Width)...)
	planes := a.bytes[list.At:]
	for i := range list.Length {
		for at, c := i, code(i); at < len(planes); at, c = at+list.Length, c>>8 {
			planes[at] = byte(c)
		}
	}
	return list
}

// seal compresses the length of the index, the index as JSON, and the lists.
func (a *archive) seal(index any) ([]byte, error) {
	text, err := json.Marshal(index)
	if err != nil {
		return nil, err
	}
	var sealed bytes.Buffer
	zip := gzip.NewWriter(&sealed)
	for _, part := range [][]byte{binary.LittleEndian.AppendUint32(nil, uint32(len(text))), text, a.bytes} {
		if _, err := zip.Write(part); err != nil {
			return nil, err
		}
	}
	err = zip.Close()
	return sealed.Bytes(), err
}

func widthOf(code uint64) int { return (bits.Len64(code) + 7) / 8 }

// knownRange skips NaNs, and is zeros if there is nothing else.
func knownRange(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if !math.IsNaN(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

func mapped[T, U any](values []T, convert func(T) U) []U {
	converted := make([]U, len(values))
	for i, x := range values {
		converted[i] = convert(x)
	}
	return converted
}
