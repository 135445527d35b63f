package parallel

import (
	"runtime"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc/panics"
)

// Waking a sleeping thread takes up to 0.2 ms, which is longer than many of the
// loops within a factorisation. So a thread that has nothing to do polls for this
// long before it sleeps.
const patience = 300 * time.Microsecond

// loop is one call of For.
type loop struct {
	n    int
	body func(worker, i int)

	next, workers atomic.Int64
	left          atomic.Int64 // the calls that have not returned
	done          chan struct{}
	panics        panics.Catcher
}

// Each helper that polls adds one to idle. Whoever takes one off must then hand a
// loop over, unless it is a helper that leaves.
var (
	idle   atomic.Int64
	offers = make(chan *loop, 1024)
)

func (l *loop) run(helpers int) {
	l.left.Store(int64(l.n))
	l.done = make(chan struct{})
	for range helpers {
		if takeIdle() {
			offers <- l
		} else {
			go help(l)
		}
	}
	l.drain(0)
	if !poll(func() bool { return l.left.Load() == 0 }) {
		<-l.done
	}
	l.panics.Repanic()
}

func (l *loop) drain(worker int) {
	for i := int(l.next.Add(1)) - 1; i < l.n; i = int(l.next.Add(1)) - 1 {
		l.panics.Try(func() { l.body(worker, i) })
		if l.left.Add(-1) == 0 {
			close(l.done)
		}
	}
}

func help(l *loop) {
	for {
		l.drain(int(l.workers.Add(1)))
		idle.Add(1)
		if l = nextLoop(); l == nil {
			return
		}
	}
}

// nextLoop returns nil if none is offered soon.
func nextLoop() (l *loop) {
	offered := poll(func() bool {
		select {
		case l = <-offers:
		default:
		}
		return l != nil
	})
	if !offered && !takeIdle() { // one is on its way
		l = <-offers
	}
	return l
}

func takeIdle() bool {
	for n := idle.Load(); n > 0; n = idle.Load() {
		if idle.CompareAndSwap(n, n-1) {
			return true
		}
	}
	return false
}

// poll reports whether a condition comes true in time. Other goroutines go first.
func poll(isTrue func() bool) bool {
	const triesPerYield = 1000
	for start := time.Now(); time.Since(start) < patience; runtime.Gosched() {
		for range triesPerYield {
			if isTrue() {
				return true
			}
		}
	}
	return false
}
