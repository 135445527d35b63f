package linalg

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHugePages(s []float64) {
	start := unsafe.Pointer(unsafe.SliceData(s))
	bytes := unsafe.Slice((*byte)(start), 8*len(s))
	aligned := bytes[-uintptr(start)%hugePage:]
	// A kernel without huge pages refuses, and ordinary pages serve as well.
	_ = unix.Madvise(aligned[:len(aligned)/hugePage*hugePage], unix.MADV_HUGEPAGE)
}
