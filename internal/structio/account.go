package structio

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/textio"
)

// passed is a file or folder that a search left out.
type passed struct {
	path  string
	why   reason
	cause error // of a file that is unreadable
}

type reason int

const (
	partOfRun reason = iota
	noPositions
	earlierResult
	notStructures
	// From here on, structures may be lost.
	unknownFormat
	unreadable
	companion
	linkedFolder
	resultBesideInput
	notInVersion1
)

// reasons complete "3 files were passed over", and say what to do.
var reasons = [...]struct{ why, advice string }{
	partOfRun:         {"as each run is read once, from its richest file", ""},
	noPositions:       {"as forces and velocities", ""},
	earlierResult:     {"as the results of an earlier run", ""},
	notStructures:     {"for holding no structures", ""},
	unknownFormat:     {"for being in no known format", "; convert any that holds structures"},
	unreadable:        {"for giving no structure", ""},
	companion:         {"as the start or the result of a run in the same folder", "; to read one, name it"},
	linkedFolder:      {"as links to folders", "; to read one, name it"},
	resultBesideInput: {"as the results of an earlier run", "; to read one, name it"},
	notInVersion1:     {"as input.folders is version1, the default of a config with a number for model.regularization", "; set it to runs to read them"},
}

// otherEndings are those of what is commonly kept beside structures.
var otherEndings = strings.Fields(".md .rst .txt .tex .pdf .html .csv .tsv .xlsx .yaml .yml .toml .json .py .ipynb .sh .slurm .sbatch " +
	".png .jpg .svg .gif .npy .npz .log .err .upf")

func whyUnknown(path string) reason {
	name := strings.ToLower(textio.PlainName(filepath.Base(path)))
	if slices.Contains(otherEndings, filepath.Ext(name)) || slices.Contains([]string{"readme", "license", "makefile", "snakefile"}, name) ||
		strings.HasPrefix(name, "slurm-") || isFromVASP(path) {
		return notStructures
	}
	return unknownFormat
}

// account lists each file once, and words what became of the others.
func (f *finder) account(h *haul) (l Listing) {
	seen := map[string]bool{}
	isNew := func(path string) bool {
		key := filepath.Clean(path)
		defer func() { seen[key] = true }()
		return !seen[key]
	}
	h.taken = slices.DeleteFunc(h.taken, func(e entry) bool { return !isNew(e.path) })
	for _, e := range h.taken {
		l.Files = append(l.Files, e.path)
		if e.formula != "" && e.format.id == "xyz" { // the cell files of CP2K are read too
			for _, other := range Beside(e.path) {
				isNew(other)
			}
		}
	}
	for _, known := range f.Known {
		isNew(known)
	}
	l.Notes, l.Warnings = h.notes(), f.mixtures(h.taken)
	var paths [len(reasons)][]string
	firstCause := ""
	h.claimScratch()
	for _, p := range h.passed {
		if isNew(p.path) {
			if paths[p.why] = append(paths[p.why], p.path); p.cause != nil && firstCause == "" {
				firstCause = "; " + p.cause.Error()
			}
		}
	}
	for why, paths := range paths {
		if paths == nil {
			continue
		}
		line := fmt.Sprintf("%s passed over %s: %s%s", filesWere(len(paths)), reasons[why].why, nameAll(paths), reasons[why].advice)
		switch {
		case reason(why) == unreadable:
			l.Warnings = append(l.Warnings, line+firstCause)
		case reason(why) >= unknownFormat:
			l.Warnings = append(l.Warnings, line)
		default:
			l.Notes = append(l.Notes, line)
		}
	}
	return l
}

// onlyHas names what a folder without structure files holds.
func (h *haul) onlyHas() string {
	var paths []string
	for _, p := range h.passed {
		paths = append(paths, p.path)
	}
	if paths == nil {
		return ""
	}
	return ", only " + nameAll(paths)
}

func filesWere(count int) string {
	if count == 1 {
		return "1 file was"
	}
	return fmt.Sprintf("%d files were", count)
}

// nameAll gives the paths of a few files. Of many, it counts those that share a
// name, and gives the names alone.
func nameAll(paths []string) string {
	const fewPaths, mostNames = 6, 30
	slices.SortFunc(paths, compareNatural)
	if len(paths) <= fewPaths {
		return strings.Join(paths, ", ")
	}
	var names []string
	counts := map[string]int{}
	for _, path := range paths {
		name := filepath.Base(path)
		if counts[name]++; counts[name] == 1 {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return counts[b] - counts[a] })
	shown, rest := names[:min(len(names), mostNames)], len(paths)
	for i, name := range shown {
		if rest -= counts[name]; counts[name] > 1 {
			shown[i] = fmt.Sprintf("%s (%d)", name, counts[name])
		}
	}
	if rest > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), rest)
	}
	return strings.Join(shown, ", ")
}
