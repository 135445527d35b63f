package memory

import (
	"strings"
	"testing"
	"testing/fstest"

	"soapmap/internal/base/fault"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{
		"4GiB": 4 << 30, "4G": 4 << 30, "4Gi": 4 << 30, " 1.5 gib ": 3 << 29, "500MB": 5e8, "2kB": 2000, "1T": 1 << 40, "0": 0, "12 B": 12, "1e9": 1e9,
	} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "GiB", "-1GiB", "1,5GB", "4 gigs", "NaN", "9000000PiB", "1e999"} {
		if _, err := Parse(text); !fault.IsInput(err) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestFormat(t *testing.T) {
	for size, want := range map[int64]string{0: "0 B", 1023: "1023 B", 1536: "1.5 KiB", MiB - 1: "1 MiB", 300*MiB + 5: "300 MiB", 24 * GiB: "24 GiB"} {
		if got := Format(size); got != want {
			t.Errorf("%d: got %q, want %q", size, got, want)
		}
	}
}

func TestControlGroups(t *testing.T) {
	const machine = 1000
	for name, tc := range map[string]struct {
		groups string
		files  map[string]string
		want   int64
	}{
		"none":             {"", nil, machine},
		"v2, unlimited":    {"0::/a\n", map[string]string{"a/memory.max": "max\n"}, machine},
		"v2, a job's step": {"0::/job/step\n", map[string]string{"job/step/memory.max": "max\n", "job/memory.max": "300\n", "other/memory.max": "1\n"}, 300},
		"v2, throttled":    {"0::/\n", map[string]string{"memory.max": "300\n", "memory.high": "200\n"}, 200},
		"v1, a container":  {"5:cpu:/x\n4:blkio,memory:/docker/id\n", map[string]string{"memory/memory.limit_in_bytes": "400\n"}, 400},
		"v1, unlimited":    {"4:memory:/\n", map[string]string{"memory/memory.limit_in_bytes": "9223372036854771712\n"}, machine},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(tc.groups)}}
		for path, text := range tc.files {
			root["sys/fs/cgroup/"+path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(root, machine); got != tc.want {
			t.Errorf("%s: got %d, want %d", name, got, tc.want)
		}
	}
}

func TestSlurm(t *testing.T) {
	const machine = 1000
	for variables, want := range map[string]int64{
		"":                                  machine,
		"MEM_PER_NODE=500":                  500,
		"MEM_PER_NODE=0":                    machine,
		"MEM_PER_NODE=99999999999999999999": machine,
		"MEM_PER_NODE=much":                 machine,
		"MEM_PER_CPU=300":                   300,
		"MEM_PER_CPU=300 CPUS_ON_NODE=2":    600,
		"MEM_PER_CPU=300 CPUS_PER_TASK=3":   900,
		"MEM_PER_GPU=200 GPUS_ON_NODE=2":    400,
		"MEM_PER_CPU=9 JOB_CPUS_PER_NODE=72(x2),36 CPUS_PER_TASK=1": 648,
	} {
		getenv := func(name string) string {
			for variable := range strings.FieldsSeq(variables) {
				if value, ok := strings.CutPrefix("SLURM_"+variable, name+"="); ok {
					return value
				}
			}
			return ""
		}
		if got := slurmLimit(getenv, machine*MiB); got != want*MiB {
			t.Errorf("%s: got %s, want %d MiB", variables, Format(got), want)
		}
	}
}
