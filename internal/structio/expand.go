package structio

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"soapmap/internal/base/fault"
)

const (
	// StdinName stands for standard input in a list of files.
	StdinName = "-"
	// OutputMarker is the file that marks a folder as our own output.
	OutputMarker = ".soapmap"
)

// Expand turns files, folders and globs (with ** for any depth) into a list of
// files, each once. A folder gives the structure files in and below it, known
// by their names or else by content, in natural order: run2 comes before run10.
func Expand(patterns []string) ([]string, error) {
	var files []string
	seen := make(map[string]bool)
	for _, pattern := range patterns {
		found, err := expand(pattern)
		if err != nil {
			return nil, err
		}
		for _, file := range found {
			if key := filepath.Clean(file); !seen[key] {
				seen[key], files = true, append(files, file)
			}
		}
	}
	return files, nil
}

func expand(pattern string) ([]string, error) {
	if pattern == StdinName {
		return []string{pattern}, nil
	}
	// A name that exists is not a glob, whatever characters it has.
	info, err := os.Stat(pattern)
	var files []string
	switch {
	case err == nil && !info.IsDir():
		return []string{pattern}, nil
	case err == nil:
		if files, err = walk(pattern, isStructureFile); err == nil && len(files) == 0 {
			files, err = walk(pattern, hasStructures)
		}
		if err == nil && len(files) == 0 {
			err = fault.Input("%s: the folder has no structure files; the known formats are %s", pattern, formatNames)
		}
	case strings.ContainsAny(pattern, "*?[{"):
		if files, err = glob(pattern); err == nil && len(files) == 0 {
			err = fault.Input("%s: no file matches this pattern", pattern)
		}
	default:
		err = cannotOpen(pattern, err)
	}
	slices.SortFunc(files, compareNatural)
	return files, err
}

func glob(pattern string) ([]string, error) {
	// The pattern may start with a folder whose name has a glob's characters.
	base, rest := ".", filepath.Clean(pattern)
	for dir := filepath.Dir(rest); dir != "."; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			base, rest = dir, strings.TrimPrefix(rest[len(dir):], string(filepath.Separator))
			break
		}
	}
	matches, err := doublestar.Glob(os.DirFS(base), filepath.ToSlash(rest), doublestar.WithNoFollow(), doublestar.WithNoHidden())
	if err != nil {
		return nil, fault.Input("%s: %v", pattern, err)
	}
	var files []string
	for _, match := range matches {
		if inOutput(base, match) {
			continue
		}
		found := []string{filepath.Join(base, match)}
		if info, err := os.Stat(found[0]); err == nil && info.IsDir() {
			if found, err = walk(found[0], isStructureFile); err != nil {
				return nil, err
			}
		}
		files = append(files, found...)
	}
	return files, nil
}

// inOutput reports whether a wildcard led into a folder of our own output.
func inOutput(base, match string) bool {
	for ; match != "."; match = filepath.Dir(match) {
		if isOutput(filepath.Join(base, match)) {
			return true
		}
	}
	return false
}

func isOutput(dir string) bool {
	info, err := os.Stat(filepath.Join(dir, OutputMarker))
	return err == nil && !info.IsDir()
}

// walk lists the structure files in and below a folder. It leaves out hidden
// files, our own output, and links to folders, which may form a loop.
func walk(dir string, keep func(path string) bool) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, cannotOpen(dir, err)
	}
	var files []string
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			if isOutput(path) {
				continue
			}
			below, err := walk(path, keep)
			if err != nil {
				return nil, err
			}
			files = append(files, below...)
		case keep(path):
			files = append(files, path)
		}
	}
	return files, nil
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
