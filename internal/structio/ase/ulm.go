package ase

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tidwall/gjson"

	"soapmap/internal/structio/jsonio"
)

// maxArrayBytes bounds one array or description, which is held whole.
const maxArrayBytes = 1 << 30

// ulm is ASE's container: a header, a table of offsets, and for each item its
// arrays followed by JSON that describes them.
type ulm struct {
	file io.ReaderAt
	size int64
	// window is a piece of the file from start on, which spares a system call per array.
	window []byte
	start  int64

	tag     string
	offsets []byte // of the items, eight bytes each
}

func openULM(file io.ReaderAt, size int64) (*ulm, error) {
	u := &ulm{file: file, size: size}
	header, err := u.bytes(0, 48)
	if err != nil {
		return nil, err
	}
	u.tag = string(header[8:24])
	count, table := integer(header[32:]), integer(header[40:])
	if count < 0 || count > size/8 {
		return nil, fmt.Errorf("the header announces %d frames, which %d bytes cannot hold; the file is damaged or cut short", count, size)
	}
	offsets, err := u.bytes(table, 8*count)
	u.offsets = slices.Clone(offsets)
	return u, err
}

func integer(raw []byte) int64 { return int64(binary.LittleEndian.Uint64(raw)) }

func (u *ulm) count() int { return len(u.offsets) / 8 }

// bytes returns a piece of the file, valid until the next call.
func (u *ulm) bytes(offset, size int64) ([]byte, error) {
	if offset < 0 || size < 0 || offset > u.size || size > u.size-offset {
		return nil, fmt.Errorf("%d bytes at byte %d lie beyond the %d bytes that there are; the file is damaged or cut short", size, offset, u.size)
	}
	if size > maxArrayBytes {
		return nil, fmt.Errorf("one array is larger than the limit of %d GiB", maxArrayBytes>>30)
	}
	if offset < u.start || offset+size > u.start+int64(len(u.window)) {
		const ahead = 32 << 10
		u.start = offset
		length := int(min(offset+size+ahead, u.size) - u.start)
		u.window = slices.Grow(u.window[:0], length)[:length]
		if n, err := u.file.ReadAt(u.window, u.start); n < length {
			u.window = nil
			return nil, fmt.Errorf("cannot read the file: %w", err)
		}
	}
	return u.window[offset-u.start:][:size], nil
}

// item is the members of an object. A name that ends in a point is that of an
// array, or of a further object.
type item struct {
	*ulm
	members     map[string]gjson.Result
	isBigEndian bool
}

func (u *ulm) item(index int) (item, error) {
	offset := integer(u.offsets[8*index:])
	// The item's arrays lie between the JSON of the one before and its own.
	const mostFetched = 4 << 20
	if before := integer(u.offsets[8*max(0, index-1):]); before < offset && offset-before < mostFetched {
		_, _ = u.bytes(before, offset+8-before) // the reads that follow report any fault
	}
	text, err := u.bytes(offset, 8)
	if err == nil {
		text, err = u.bytes(offset+8, integer(text))
	}
	if err != nil {
		return item{}, err
	}
	object, err := jsonio.Parse(text)
	if err == nil && !object.IsObject() {
		err = errors.New("the description of the frame is damaged")
	}
	members := object.Map()
	return item{u, members, members["_little_endian"].Type == gjson.False}, err
}

func (it item) child(name string) item {
	return item{it.ulm, it.members[name+"."].Map(), it.isBigEndian}
}

// numbers returns a number, a list or an array, or nil if there is none.
func (it item) numbers(name string) ([]float64, error) {
	if value, ok := it.members[name]; ok {
		return numbersOf(value), nil
	}
	entry, ok := it.members[name+"."]
	if !ok {
		return nil, nil
	}
	array, err := locate(entry.Get("ndarray"), it.size)
	var raw []byte
	if err == nil {
		raw, err = it.bytes(array.offset, array.size)
	}
	if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	if it.isBigEndian {
		raw = slices.Clone(raw)
		for number := range slices.Chunk(raw, int(itemSizes[array.dtype])) {
			slices.Reverse(number)
		}
	}
	return decode(raw, array.dtype), nil
}
