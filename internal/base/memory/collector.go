package memory

import "runtime/debug"

// ballast is never touched, so it takes no memory. It keeps a small heap from
// being collected every few megabytes, which took a third of the time of reading.
var ballast []byte

// TuneCollector keeps the heap near what is in use, and within a limit. That is
// mostly matrices, which hold no pointers, so collecting often costs little.
func TuneCollector(limit int64) {
	debug.SetGCPercent(50)
	ballast = make([]byte, 32*MiB)
	debug.SetMemoryLimit(max(limit/10*9, 128*MiB) + int64(len(ballast)))
}
