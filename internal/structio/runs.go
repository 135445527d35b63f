package structio

import (
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cp2k"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/xyz"
)

// isRunOutput reports whether a file is the record of a run.
func isRunOutput(path string, f *format) bool {
	return slices.Contains([]string{"outcar", "vasprun", "pwx"}, f.id) || strings.Contains(path, "-pos-") && cp2k.Content(path) == cp2k.Positions
}

// iPIName matches PREFIX.TAG_0.xyz, which spares opening every XYZ file.
var iPIName = lazy.Regexp(`\.[A-Za-z][\w-]*\.xyz$`)

// holdsNoPositions recognises the forces and velocities that CP2K and i-PI write
// in the form of a trajectory.
func holdsNoPositions(path string, f *format) (found bool) {
	content := cp2k.Content(path)
	isCP2K := content == cp2k.Forces || content == cp2k.Velocities
	if f.id != "xyz" || !isCP2K && !iPIName().MatchString(textio.PlainName(path)) {
		return isCP2K
	}
	_ = new(fileReader).open(path, func(src *parse.Source) error { // an error comes again when it is read
		comment, _ := src.Peek(1)
		_, hasStep := xyz.CP2KStep(comment)
		found = isCP2K && (hasStep || len(src.Head(1)) == 0) || xyz.IPIQuantity(comment) != ""
		return nil
	})
	return found
}

// mostCompanions is how many files may hold the start or the result of one run.
// A folder with more is a collection.
const mostCompanions = 4

// passCompanions passes over the files that hold one structure with the atoms of
// a run beside them, such as init.xyz or POSCAR.orig.
func (f *finder) passCompanions(h *haul) {
	var runs []entry
	byStem := map[string]entry{}
	for _, e := range h.taken {
		if e.formula != "" {
			runs, byStem[stem(e.path)] = append(runs, e), e
		}
	}
	isOneRun := len(runs) == 1 && len(h.taken) <= 1+mostCompanions
	h.taken = slices.DeleteFunc(h.taken, func(e entry) bool {
		run, found := byStem[stem(e.path)]
		if isOneRun {
			run, found = runs[0], true
		}
		if !found || e.formula != "" {
			return false
		}
		if first, _ := f.try(e.path, 2); len(first) != 1 || first[0].Formula() != run.formula {
			return false
		}
		h.pass(e.path, companion, nil)
		return true
	})
}

// claimScratch counts the files of no known format in and below the folder of a
// run as the run's own, such as the wave functions in pw.x's outdir.
func (h *haul) claimScratch() {
	folders := map[string]bool{}
	for _, e := range h.taken {
		if e.formula != "" {
			folders[filepath.Dir(e.path)] = true
		}
	}
	for i, p := range h.passed {
		if p.why == unknownFormat && isWithin(folders, p.path) {
			h.passed[i].why = partOfRun
		}
	}
}

func stem(path string) string {
	name := textio.PlainName(filepath.Base(path))
	return strings.TrimSuffix(name, filepath.Ext(name))
}
