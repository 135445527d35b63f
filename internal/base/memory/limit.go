package memory

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// assumed is the limit on a system that does not tell its memory.
const assumed = 4 * GiB

// Limit returns the machine's memory in bytes, or less if a control group
// (a container, or a job of a batch system), Slurm or ulimit allows less.
func Limit() int64 {
	limit := physical()
	if limit <= 0 {
		limit = assumed
	}
	return processLimit(slurmLimit(os.Getenv, cgroupLimit(os.DirFS("/"), limit)))
}

// cgroupLimit lowers limit to that of this process's control group, of version
// 1 or 2, and of the groups above it.
func cgroupLimit(root fs.FS, limit int64) int64 {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(fields) < 3:
		case fields[1] == "":
			// Past memory.high a process is slowed to a crawl.
			limit = lowestOnPath(root, "sys/fs/cgroup", fields[2], limit, "memory.max", "memory.high")
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			limit = lowestOnPath(root, "sys/fs/cgroup/memory", fields[2], limit, "memory.limit_in_bytes")
		}
	}
	return limit
}

// lowestOnPath also serves a container that mounts its own group as the top: the
// folders below do not exist then.
func lowestOnPath(root fs.FS, mount, group string, limit int64, files ...string) int64 {
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		for _, file := range files {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && n > 0 {
				limit = min(limit, n)
			}
		}
		if group == "/" {
			return limit
		}
	}
}
