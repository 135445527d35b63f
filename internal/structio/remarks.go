package structio

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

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

// programOf names what wrote the output of a run, by its format.
var programOf = map[string]string{"outcar": "VASP", "vasprun": "VASP", "pwx": "pw.x", "xyz": "CP2K, in Hartree"}

// mixtures warn of files that are read, but perhaps should not be together.
func (f *finder) mixtures(taken []entry) (warnings []string) {
	var results []string
	programs, hasInputIn := map[string]bool{}, map[string]bool{}
	for _, e := range taken {
		if dir := filepath.Dir(e.path); e.format == nil && f.outputs.of(dir).kinds[filepath.Base(e.path)] != "" && !f.outputs.isSelection(e.path) {
			results = append(results, e.path)
		} else {
			hasInputIn[dir] = true
		}
		if e.formula != "" && programOf[e.format.id] != "" {
			programs[programOf[e.format.id]] = true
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
