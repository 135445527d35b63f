package linalg

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHugePages(start unsafe.Pointer, size int) {
	bytes := unsafe.Slice((*byte)(start), size)
	aligned := bytes[-uintptr(start)%hugePage:]
	// A kernel without huge pages refuses, and ordinary pages serve as well.
	_ = unix.Madvise(aligned[:len(aligned)/hugePage*hugePage], unix.MADV_HUGEPAGE)
}
