package structio

import (
	"fmt"
	"maps"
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
		strings.HasPrefix(name, "slurm-") {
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
	l.Notes, l.Warnings = h.notes(), f.doubts(h.taken)
	var paths [len(reasons)][]string
	firstCause := ""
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

// notes tell of files that one might not expect a folder to give.
func (h *haul) notes() (notes []string) {
	var byContent, runs []string
	counts := map[string]int{}
	for _, e := range h.taken {
		if e.byContent {
			byContent = append(byContent, e.path)
		}
		if e.formula != "" {
			runs = append(runs, e.path)
		} else if e.format != nil {
			counts[e.format.title]++
		}
	}
	if len(runs) == 1 {
		notes = append(notes, "1 run is read, from "+runs[0])
	} else if runs != nil {
		notes = append(notes, fmt.Sprintf("%d runs are read, from %s", len(runs), nameAll(runs)))
	}
	if len(counts) > 1 || len(counts) == 1 && runs != nil {
		var kinds []string
		for _, title := range slices.Sorted(maps.Keys(counts)) {
			kinds = append(kinds, fmt.Sprintf("%s (%d)", title, counts[title]))
		}
		notes = append(notes, "structure files are read in these formats: "+strings.Join(kinds, ", "))
	}
	if byContent != nil {
		notes = append(notes, fmt.Sprintf("%s known by content, not by name: %s", filesWere(len(byContent)), nameAll(byContent)))
	}
	return notes
}

// doubts warn of files that are read, but perhaps should not be together.
func (f *finder) doubts(taken []entry) (warnings []string) {
	var results []string
	programs, hasInputIn := map[string]bool{}, map[string]bool{}
	for _, e := range taken {
		if dir := filepath.Dir(e.path); e.format == nil && f.outputs.of(dir).kinds[filepath.Base(e.path)] != "" && !f.outputs.isSelection(e.path) {
			results = append(results, e.path)
		} else {
			hasInputIn[dir] = true
		}
		if program := map[string]string{"outcar": "VASP", "vasprun": "VASP", "pwx": "pw.x", "xyz": "CP2K, in Hartree"}; e.formula != "" && program[e.format.id] != "" {
			programs[program[e.format.id]] = true
		}
	}
	if results = slices.DeleteFunc(results, func(path string) bool { return !hasInputIn[filepath.Dir(path)] }); len(results) > 0 {
		warnings = append(warnings, "the results of an earlier run are read with the files beside them, which they may repeat: "+nameAll(results))
	}
	if len(programs) > 1 {
		warnings = append(warnings, "the runs are of different programs, whose energies cannot be compared: "+strings.Join(slices.Sorted(maps.Keys(programs)), "; "))
	}
	return warnings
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
