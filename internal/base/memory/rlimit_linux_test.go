package memory

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestUlimit(t *testing.T) {
	var old unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_AS, &old); err != nil {
		t.Fatal(err)
	}
	lowered := unix.Rlimit{Cur: min(old.Cur, 1<<45), Max: old.Max}
	if err := unix.Setrlimit(unix.RLIMIT_AS, &lowered); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unix.Setrlimit(unix.RLIMIT_AS, &old) }()
	if large, small := processLimit(1<<50), processLimit(MiB); large > int64(lowered.Cur) || small != MiB {
		t.Errorf("got %d and %d under a limit of %d", large, small, lowered.Cur)
	}
}
