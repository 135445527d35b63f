//go:build !linux

package memory

func processLimit(limit int64) int64 { return limit }
