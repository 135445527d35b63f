// Package parallel spreads loops over the threads that the process may use.
//
// Results must not depend on the number of threads, so callers cut their work
// into pieces by its size alone, and add partial sums up in index order.
package parallel

import (
	"runtime"
	"sync/atomic"
)

// Workers returns the number of threads in use, which is GOMAXPROCS.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls body for each i in [0, n) and waits for all calls. Calls that run
// at the same time have different values of worker, which is below Workers(),
// so worker can index scratch space.
func For(n int, body func(worker, i int)) {
	workers := min(Workers(), n)
	if workers <= 1 {
		for i := range n {
			body(0, i)
		}
		return
	}
	(&loop{n: n, body: body}).run(workers - 1)
}

// Ranges is For over consecutive ranges [lo, hi) of at most size indices.
func Ranges(n, size int, body func(worker, lo, hi int)) {
	For((n+size-1)/size, func(worker, i int) {
		body(worker, i*size, min(n, (i+1)*size))
	})
}

// Try is For with a body that can fail. It returns the error of the lowest i
// that failed; calls with a higher i may be skipped.
func Try(n int, body func(worker, i int) error) error {
	errs := make([]error, n)
	var lastNeeded atomic.Int64
	lastNeeded.Store(int64(n))
	For(n, func(worker, i int) {
		if int64(i) > lastNeeded.Load() {
			return
		}
		if errs[i] = body(worker, i); errs[i] != nil {
			lastNeeded.Store(int64(i))
		}
	})
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
