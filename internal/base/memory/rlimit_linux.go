package memory

import "golang.org/x/sys/unix"

// processLimit lowers limit to those of ulimit -v and -d, by which Grid Engine
// and Torque hold a job to its request.
func processLimit(limit int64) int64 {
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var r unix.Rlimit
		if unix.Getrlimit(resource, &r) == nil && r.Cur < uint64(limit) {
			limit = int64(r.Cur)
		}
	}
	return limit
}
