// Package fault tells errors that the user can mend (bad usage, config or
// input; exit code 2) from all others, and helps to word them.
package fault

import (
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Input is fmt.Errorf for an error that the user can mend. The message says
// where, what, and what to do.
func Input(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error that it wraps, came from Input.
func IsInput(err error) bool {
	return errors.As(err, new(inputError))
}

// Nearest returns the known name that is fewest edits from name, ignoring
// letter case, and that number of edits. It returns "" if known is empty.
func Nearest(name string, known []string) (nearest string, edits int) {
	for i, candidate := range known {
		d := distance(strings.ToLower(name), strings.ToLower(candidate))
		if i == 0 || d < edits {
			nearest, edits = candidate, d
		}
	}
	return nearest, edits
}

// distance counts a lone swap of two neighbouring letters as one edit.
func distance(a, b string) int {
	for i := 1; i < len(a) && len(a) == len(b) && a != b; i++ {
		if a[:i-1]+a[i:i+1]+a[i-1:i]+a[i+1:] == b {
			return 1
		}
	}
	return levenshtein.ComputeDistance(a, b)
}

// Suggest returns `; did you mean "x"?` if a known name is close to name, or
// contains it, and "" otherwise.
func Suggest(name string, known []string) string {
	if nearest, edits := Nearest(name, known); nearest != "" && edits <= max(1, len(name)/3) {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	for _, candidate := range known {
		if len(name) > 2 && strings.Contains(strings.ToLower(candidate), strings.ToLower(name)) {
			return fmt.Sprintf("; did you mean %q?", candidate)
		}
	}
	return ""
}
