package linalg

import "soapmap/internal/base/parallel"

// threadedWork is the number of multiplications from which threads pay off.
const threadedWork = 1 << 20

func ceilDiv(n, d int) int { return (n + d - 1) / d }

func roundUp(n, unit int) int { return ceilDiv(n, unit) * unit }

// evenSize returns the multiple of unit that cuts n into about equal parts, as
// few as are needed to stay near limit.
func evenSize(n, limit, unit int) int { return roundUp(ceilDiv(n, ceilDiv(n, limit)), unit) }

// spread calls body for each i below n, on all threads if work, a count of
// multiplications, is worth it.
func spread(n, work int, body func(i int)) {
	if work >= threadedWork {
		parallel.For(n, func(_, i int) { body(i) })
		return
	}
	for i := range n {
		body(i)
	}
}

// eachRow calls body for each of n rows, on all threads if they are long enough.
func eachRow(n, length int, body func(i int)) {
	// Moving a number takes about as long as this many multiplications in a product.
	const moveCost, rowsPerTask = 16, 32
	spread(ceilDiv(n, rowsPerTask), moveCost*n*length, func(task int) {
		for i := task * rowsPerTask; i < min(n, (task+1)*rowsPerTask); i++ {
			body(i)
		}
	})
}
