package structio

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"soapmap/internal/base/fault"
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// isGlob is false for a name that exists, whatever characters it has.
func isGlob(pattern string) bool {
	if !strings.ContainsAny(pattern, "*?[{") {
		return false
	}
	_, err := os.Stat(pattern)
	return err != nil
}

// glob returns the files and folders that match, and the folder below which the
// wildcards begin.
func glob(pattern string) (base string, matches []string, err error) {
	// The pattern may start with a folder whose name has a glob's characters.
	base, rest := ".", filepath.Clean(pattern)
	for dir := filepath.Dir(rest); dir != "."; dir = filepath.Dir(dir) {
		if isFolder(dir) {
			base, rest = dir, strings.TrimPrefix(rest[len(dir):], string(filepath.Separator))
			break
		}
	}
	matches, err = doublestar.Glob(os.DirFS(base), filepath.ToSlash(rest), doublestar.WithNoFollow(), doublestar.WithNoHidden())
	if err != nil {
		return "", nil, fault.Input("%s: %v", pattern, err)
	}
	for i, match := range matches {
		matches[i] = filepath.Join(base, match)
	}
	return base, matches, nil
}

func cannotOpen(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		var siblings []string
		entries, _ := os.ReadDir(filepath.Dir(path)) // only for a suggestion
		for _, entry := range entries {
			siblings = append(siblings, entry.Name())
		}
		return fault.Input("%s: no such file or folder%s", path, fault.Suggest(filepath.Base(path), siblings))
	}
	return fault.Input("%s: %v", path, cmp.Or(errors.Unwrap(err), err))
}

// compareNatural orders runs of digits by their value.
func compareNatural(a, b string) int {
	const digits = "0123456789"
	for x, y := a, b; x != "" && y != ""; {
		restX, restY := x[1:], y[1:]
		order := cmp.Compare(x[0], y[0])
		if x[0]-'0' <= 9 && y[0]-'0' <= 9 {
			x, y = strings.TrimLeft(x, "0"), strings.TrimLeft(y, "0")
			restX, restY = strings.TrimLeft(x, digits), strings.TrimLeft(y, digits)
			numberX, numberY := x[:len(x)-len(restX)], y[:len(y)-len(restY)]
			order = cmp.Or(cmp.Compare(len(numberX), len(numberY)), cmp.Compare(numberX, numberY))
		}
		if order == 0 && (restX == "" || restY == "") {
			order = cmp.Compare(len(restX), len(restY))
		}
		if order != 0 {
			return order
		}
		x, y = restX, restY
	}
	return cmp.Compare(a, b)
}
