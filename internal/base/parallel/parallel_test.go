package parallel

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func useThreads(t *testing.T, threads int) {
	before := runtime.GOMAXPROCS(threads)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestEachIndexRunsOnceAndNoWorkerRunsTwoAtATime(t *testing.T) {
	for _, threads := range []int{1, 2, 7} {
		useThreads(t, threads)
		for round := range 400 {
			// The pauses straddle the moment at which a polling helper leaves.
			if round%4 == 0 {
				time.Sleep(patience * time.Duration(round%40) / 20)
			}
			n := round % 23
			calls, busy := make([]atomic.Int32, n), make([]atomic.Bool, min(threads, n))
			For(n, func(worker, i int) {
				assert.False(t, busy[worker].Swap(true))
				runtime.Gosched()
				calls[i].Add(1)
				busy[worker].Store(false)
			})
			for i := range calls {
				require.EqualValues(t, 1, calls[i].Load(), "index %d of %d on %d threads", i, n, threads)
			}
		}
	}
}

func TestForWaitsForACallThatOutlastsItsPolling(t *testing.T) {
	useThreads(t, 2)
	started := make(chan struct{})
	var ended atomic.Bool
	For(2, func(worker, _ int) {
		if worker == 0 {
			<-started
			return
		}
		started <- struct{}{}
		time.Sleep(20 * patience)
		ended.Store(true)
	})
	assert.True(t, ended.Load())
}

func TestLoopsNest(t *testing.T) {
	useThreads(t, 4)
	var sum atomic.Int64
	For(30, func(_, tens int) {
		For(10, func(_, ones int) { sum.Add(int64(10*tens + ones)) })
	})
	assert.EqualValues(t, 299*300/2, sum.Load())
}

func TestAPanicReachesTheCaller(t *testing.T) {
	useThreads(t, 4)
	defer func() { assert.Contains(t, fmt.Sprint(recover()), "at seven") }()
	For(20, func(_, i int) {
		if i == 7 {
			panic("at seven")
		}
	})
}

func TestHelpersLeaveWhenThereIsNoWork(t *testing.T) {
	useThreads(t, 4)
	For(100, func(int, int) { runtime.Gosched() })
	assert.Eventually(t, func() bool { return idle.Load() == 0 && len(offers) == 0 }, 10*time.Second, 10*patience)
}
