//go:build !(linux || windows || darwin || freebsd || netbsd || openbsd)

package memory

func physical() int64 { return 0 }
