package structio

import (
	"path/filepath"
	"strings"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cp2k"
)

// RunProperty names the property that holds the name of a frame's run.
const RunProperty = "run"

// NameRuns returns the name of each of files that is a run within a folder of the
// patterns: the path of its folder from there, and its own name too if it shares
// the folder with other runs.
func NameRuns(patterns, files []string) map[string]string {
	roots, top := foldersOf(patterns)
	byFolder := map[string][]string{}
	for _, file := range files {
		if len(roots) > 0 && isWithin(roots, absolute(file)) && isRun(file) {
			dir := filepath.Dir(absolute(file))
			byFolder[dir] = append(byFolder[dir], file)
		}
	}
	names := map[string]string{}
	for dir, runs := range byFolder {
		folder, _ := filepath.Rel(top, dir) // both are absolute
		for _, file := range runs {
			name := folder
			switch r, _ := vaspRole(file); {
			case len(runs) > 1 && r != noRole:
				name = filepath.Join(folder, textio.PlainName(filepath.Base(file)))
			case len(runs) > 1:
				name = filepath.Join(folder, stem(file))
			case folder == ".":
				name = filepath.Base(dir)
			}
			names[file] = filepath.ToSlash(name)
		}
	}
	return names
}

func isRun(file string) bool {
	if r, tag := vaspRole(file); r != noRole && (tag == "" || r <= outcar) {
		return true
	}
	f, byEnding := formatByName(file)
	if !byEnding {
		f = formatOfFile(file)
	}
	return f != nil && isRunOutput(file, f)
}

// foldersOf returns the folders that the patterns name, and the deepest that holds them all.
func foldersOf(patterns []string) (roots map[string]bool, top string) {
	roots = map[string]bool{}
	for _, pattern := range patterns {
		matches := []string{pattern}
		if isGlob(pattern) {
			_, matches, _ = glob(pattern) // Find has reported a bad one
		}
		for _, match := range matches {
			if match == StdinName || !isFolder(match) {
				continue
			}
			root := absolute(match)
			if roots[root] = true; top == "" {
				top = root
			}
			for top != filepath.Dir(top) && !strings.HasPrefix(root+string(filepath.Separator), top+string(filepath.Separator)) {
				top = filepath.Dir(top)
			}
		}
	}
	return roots, top
}

func isWithin(roots map[string]bool, path string) bool {
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if roots[filepath.Dir(path)] {
			return true
		}
	}
	return false
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// Beside returns the other files that the reading of a file may draw on.
func Beside(file string) (others []string) {
	var candidates []string
	if cp2k.Content(file) == cp2k.Positions {
		cell, restart := cp2k.CellFiles(file)
		candidates = []string{cell, restart}
	} else if f, _ := formatByName(file); f != nil && f.id == "poscar" {
		candidates = []string{filepath.Join(filepath.Dir(file), "POTCAR")}
	}
	for _, candidate := range candidates {
		if found := textio.Existing(candidate); found != "" {
			others = append(others, found)
		}
	}
	return others
}
