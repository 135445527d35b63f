package textio

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxZstdWindow covers `zstd --long`, and bounds what a header can allocate.
const maxZstdWindow = 1 << 28

var compressedEndings = []string{".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"}

// PlainName returns a file's name without the ending that marks compression.
func PlainName(name string) string {
	if ending := filepath.Ext(name); slices.Contains(compressedEndings, strings.ToLower(ending)) {
		return strings.TrimSuffix(name, ending)
	}
	return name
}

// Existing returns the name under which a regular file is there, with or without
// an ending that marks compression, or "".
func Existing(name string) string {
	for _, ending := range append([]string{""}, compressedEndings...) {
		if info, err := os.Stat(name + ending); err == nil && info.Mode().IsRegular() {
			return name + ending
		}
	}
	return ""
}

// Decompress undoes gzip, bzip2, xz or zstd, which it knows by their first
// bytes, and passes other data through. The result needs no closing.
func Decompress(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 16)
	head, short := peek(buffered, 6)
	if short != nil {
		return short, nil
	}
	large := func() io.Reader { return bufio.NewReaderSize(buffered, 1<<16) }
	switch magic := string(head); {
	case magic[:2] == "\x1f\x8b":
		return gzip.NewReader(large())
	case magic[:3] == "BZh" && magic[4:] == "1A":
		return bzip2.NewReader(large()), nil
	case magic == "\xfd7zXZ\x00":
		return xz.NewReader(large())
	case magic[:4] == "\x28\xb5\x2f\xfd", head[0]&0xf0 == 0x50 && magic[1:4] == "\x2a\x4d\x18":
		// With a concurrency of one the decoder starts no goroutine.
		return zstd.NewReader(large(), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	case magic[:4] == "PK\x03\x04":
		return nil, errors.New("it is a zip archive or a workbook; unpack it, or save it as text")
	}
	return buffered, nil
}
