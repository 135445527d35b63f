package structio

import (
	"os"
	"path/filepath"
	"slices"

	"soapmap/internal/base/fault"
)

// StdinName stands for standard input in a list of files.
const StdinName = "-"

// Search says how to look through folders.
type Search struct {
	// Version1 takes from a folder what version 1 did: the files of its formats,
	// known by their names, without regard to runs.
	Version1 bool
	// Options are those with which a file is tried, where its name leaves doubt.
	Options Options
	// Known are files, such as the table, that need no mention if they are passed over.
	Known []string
}

// Listing is the files to read, and an account of those that were passed over.
type Listing struct {
	Files []string
	// Notes tell of what is as expected, and Warnings of what may be a loss.
	Notes, Warnings []string
}

// Expand is Find for a caller that needs only the files.
func Expand(patterns []string) ([]string, error) {
	listing, err := Find(patterns, Search{})
	return listing.Files, err
}

// Find turns files, folders and globs (with ** for any depth) into a list of
// files, each once. A file that is named or matched is read whatever it is. A
// folder gives each run and each other structure file in and below it, in
// natural order: run2 comes before run10.
func Find(patterns []string, search Search) (Listing, error) {
	f := &finder{Search: search, outputs: outputs{}}
	found := make([]*haul, len(patterns))
	hasFiles := false
	for i, pattern := range patterns {
		var err error
		if found[i], err = f.expand(pattern); err != nil {
			return Listing{}, err
		}
		hasFiles = hasFiles || len(found[i].taken) > 0
	}
	all := new(haul)
	for i, h := range found {
		if len(h.taken) == 0 {
			if err := f.takeResults(patterns[i], h, hasFiles); err != nil {
				return Listing{}, err
			}
		}
		slices.SortFunc(h.taken, func(a, b entry) int { return compareNatural(a.path, b.path) })
		all.add(h)
	}
	return f.account(all), nil
}

type finder struct {
	Search
	outputs outputs
}

func (f *finder) expand(pattern string) (*haul, error) {
	if isGlob(pattern) {
		return f.expandGlob(pattern)
	}
	if pattern != StdinName {
		if info, err := os.Stat(pattern); err != nil {
			return nil, cannotOpen(pattern, err)
		} else if info.IsDir() {
			return f.searchTree(pattern, true)
		}
	}
	return &haul{taken: []entry{{path: pattern}}}, nil
}

func (f *finder) expandGlob(pattern string) (*haul, error) {
	base, matches, err := glob(pattern)
	if err != nil {
		return nil, err
	}
	h := new(haul)
	for _, match := range matches {
		switch {
		case f.outputs.hold(base, match, f.Version1):
			h.pass(match, earlierResult, nil)
		case isFolder(match):
			below, err := f.searchTree(match, false)
			if err != nil {
				return nil, err
			}
			h.add(below)
		default:
			h.taken = append(h.taken, entry{path: match})
		}
	}
	return h, nil
}

// takeResults is for a pattern that gave no file. If it holds results of ours,
// these are what the user means, unless they are a map beside other input: the
// shell's * names the output folder too.
func (f *finder) takeResults(pattern string, h *haul, hasOtherInput bool) error {
	var results []passed
	var cause error
	h.passed = slices.DeleteFunc(h.passed, func(p passed) bool {
		isMeant := p.why == earlierResult && (isGlob(pattern) || filepath.Dir(p.path) == filepath.Clean(pattern)) && formatOfFile(p.path) != nil
		if isMeant {
			results = append(results, p)
		} else if cause == nil {
			cause = p.cause
		}
		return isMeant
	})
	for _, p := range results {
		isCopy := !f.Version1 && !isGlob(pattern) && formatOfFile(p.path).id == "chemiscope" && len(results) > 1
		switch {
		case hasOtherInput && !isGlob(pattern) && !f.outputs.isSelection(p.path):
			h.pass(p.path, resultBesideInput, nil)
		case isCopy:
			h.pass(p.path, earlierResult, nil)
		default:
			h.taken = append(h.taken, entry{path: p.path})
		}
	}
	switch {
	case results != nil, hasOtherInput && !isGlob(pattern) && f.outputs.of(pattern).isOurs:
		return nil
	case hasOtherInput && isFolder(pattern) && slices.ContainsFunc(h.passed, func(p passed) bool { return p.why == unreadable }):
		return nil // a run that failed, among those that the shell's * named
	case cause != nil:
		return cause
	case isGlob(pattern):
		return fault.Input("%s: no file matches this pattern", pattern)
	}
	return fault.Input("%s: the folder has no structure files%s; the known formats are %s", pattern, h.onlyHas(), formatNames)
}
