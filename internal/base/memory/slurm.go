package memory

import (
	"cmp"
	"strconv"
	"strings"
)

// slurmLimit lowers limit to what Slurm gave this job on this node. A cluster
// need not enforce that by a control group: it may poll the job, and kill it.
func slurmLimit(getenv func(string) string, limit int64) int64 {
	number := func(name string) float64 {
		// SLURM_JOB_CPUS_PER_NODE reads "72(x2),36", and a batch script runs on the first node.
		text := getenv(name)
		digits := text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
		n, _ := strconv.ParseFloat(digits, 64)
		return n
	}
	cpus := cmp.Or(number("SLURM_CPUS_ON_NODE"), number("SLURM_JOB_CPUS_PER_NODE"), number("SLURM_CPUS_PER_TASK"), 1)
	for _, mebibytes := range []float64{
		number("SLURM_MEM_PER_NODE"), // 0 is the whole node
		number("SLURM_MEM_PER_CPU") * cpus,
		number("SLURM_MEM_PER_GPU") * number("SLURM_GPUS_ON_NODE"),
	} {
		if bytes := mebibytes * float64(MiB); bytes > 0 && bytes < float64(limit) {
			limit = int64(bytes)
		}
	}
	return limit
}
