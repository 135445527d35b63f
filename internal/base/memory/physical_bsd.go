//go:build darwin || freebsd || netbsd || openbsd

package memory

import "golang.org/x/sys/unix"

func physical() int64 {
	for _, name := range []string{"hw.memsize", "hw.physmem64", "hw.physmem"} {
		if size, err := unix.SysctlUint64(name); err == nil {
			return int64(size)
		}
	}
	return 0
}
