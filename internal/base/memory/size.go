// Package memory finds how much memory a run may use, and reads and writes
// sizes in bytes.
package memory

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
)

// Binary multiples of a byte.
const (
	KiB int64 = 1 << (10 * (iota + 1))
	MiB
	GiB
)

const prefixes = "KMGTP"

var sizePattern = lazy.Regexp(`^(\d+\.?\d*|\.\d+)(E\+?\d+)?\s*(?:([` + prefixes + `])(IB|I|B)?|B)?$`)

// Parse reads a size such as 4GiB, 500 MB or 1.5g. GB is 10⁹ bytes. GiB is 2³⁰,
// and so is G, as in Slurm and Docker. A bare number counts bytes.
func Parse(text string) (int64, error) {
	m := sizePattern().FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if m == nil {
		return 0, fault.Input("%q is not a size; write one as 4GiB or 500MB", text)
	}
	size, _ := strconv.ParseFloat(m[1]+m[2], 64) // +Inf if out of range
	if m[3] != "" {
		base := 1024.0
		if m[4] == "B" {
			base = 1000
		}
		size *= math.Pow(base, float64(1+strings.Index(prefixes, m[3])))
	}
	if size >= math.MaxInt64 {
		return 0, fault.Input("%q is too large a size", text)
	}
	return int64(math.Round(size)), nil
}

// Format writes a size for people, in a form that Parse reads.
func Format(bytes int64) string {
	size, unit := float64(bytes), "B"
	for _, prefix := range prefixes {
		if math.Round(math.Abs(size)) < 1024 {
			break
		}
		size, unit = size/1024, string(prefix)+"iB"
	}
	if math.Abs(size) >= 100 {
		return fmt.Sprintf("%.0f %s", size, unit)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", size), ".0") + " " + unit
}
