package structio

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
	"soapmap/internal/base/textio"
)

// entry is a file to read. One that the user named has no format.
type entry struct {
	path      string
	format    *format
	byContent bool   // its name does not tell the format
	formula   string // of its first frame, if it is the output of a run
}

// haul is what a search took, and what it passed over.
type haul struct {
	taken  []entry
	passed []passed
}

func (h *haul) add(other *haul) {
	h.taken, h.passed = append(h.taken, other.taken...), append(h.passed, other.passed...)
}

func (h *haul) pass(path string, why reason, cause error) {
	h.passed = append(h.passed, passed{path, why, cause})
}

// searchTree goes through the files in and below a folder.
func (f *finder) searchTree(root string, isNamed bool) (*haul, error) {
	t := tree{finder: f}
	if err := t.walk(root, isNamed); err != nil {
		return nil, err
	}
	rules := []func(files []string) *haul{f.searchFolder}
	if f.Version1 {
		// Where version 1 found nothing, no config of its can depend on that.
		rules = []func([]string) *haul{
			func(files []string) *haul { return f.searchAsVersion1(files, hasVersion1Name) },
			func(files []string) *haul { return f.searchAsVersion1(files, func(string) bool { return isNamed }) },
			f.searchFolder,
		}
	}
	var all *haul
	for i, rule := range rules {
		all = &haul{passed: slices.Clone(t.passed)}
		found := make([]*haul, len(t.folders))
		parallel.For(len(found), func(_, folder int) { found[folder] = rule(t.folders[folder]) })
		for _, h := range found {
			all.add(h)
		}
		for _, e := range t.dataFolders {
			if i == len(rules)-1 {
				all.taken = append(all.taken, e)
			} else {
				all.pass(e.path, notInVersion1, nil)
			}
		}
		if len(all.taken) > 0 || !isNamed && f.Version1 && i == 0 {
			break
		}
	}
	return all, nil
}

// tree is the files below a folder, before any is opened.
type tree struct {
	*finder
	haul
	folders     [][]string
	dataFolders []entry // that are one input each
}

// walk leaves out hidden files, our own results, and links to folders, which may
// form a loop.
func (t *tree) walk(dir string, isNamed bool) error {
	if f := formatOfFolder(dir); f != nil {
		t.dataFolders = append(t.dataFolders, entry{path: dir, format: f})
		return nil
	}
	children, err := os.ReadDir(dir)
	if err != nil {
		return cannotOpen(dir, err)
	}
	ours := readOutput(dir)
	if !isNamed && ours.isAllOurs(t.Version1) {
		t.pass(dir, earlierResult, nil)
		return nil
	}
	var files []string
	for _, child := range children {
		path := filepath.Join(dir, child.Name())
		switch {
		case strings.HasPrefix(child.Name(), "."):
		case ours.kinds[child.Name()] != "":
			t.pass(path, earlierResult, nil)
		case child.IsDir():
			if err := t.walk(path, false); err != nil {
				return err
			}
		case child.Type()&fs.ModeSymlink != 0 && isFolder(path):
			t.pass(path, linkedFolder, nil)
		default:
			files = append(files, path)
		}
	}
	t.folders = append(t.folders, files)
	return nil
}

// searchFolder sorts the files of one folder.
func (f *finder) searchFolder(files []string) *haul {
	h := new(haul)
	vaspRuns, others := groupVASP(files)
	for _, run := range vaspRuns {
		f.takeRichest(h, run)
	}
	found := make([]*haul, len(others))
	parallel.For(len(others), func(_, i int) {
		if path := others[i]; len(vaspRuns) > 0 && isFromVASP(path) {
			found[i] = passing(path, partOfRun, nil)
		} else {
			found[i] = f.consider(path)
		}
	})
	for _, one := range found {
		h.add(one)
	}
	f.passCompanions(h)
	return h
}

func passing(path string, why reason, cause error) *haul {
	return &haul{passed: []passed{{path, why, cause}}}
}

// consider takes a file or passes it over. A file that is named for its format is
// taken even if it is damaged, so that the damage is an error.
func (f *finder) consider(path string) *haul {
	named, byEnding := formatByName(path)
	e := entry{path: path, format: named}
	if !byEnding || !named.endingSuffices {
		if e.format = formatOfFile(path); e.format == nil {
			if why := whyUnknown(path); !byEnding || why == notStructures {
				return passing(path, why, nil)
			}
			_, err := f.try(path, 1)
			return passing(path, unreadable, err)
		}
		e.byContent = !e.format.hasName(path)
	}
	if holdsNoPositions(path, e.format) {
		return passing(path, noPositions, nil)
	}
	if isOutput := isRunOutput(path, e.format); isOutput || e.byContent {
		first, err := f.try(path, 1)
		switch {
		case err == nil && isOutput:
			e.formula, e.byContent = first[0].Formula(), false
		case err != nil && (e.byContent || !e.format.inFirstRelease):
			return passing(path, unreadable, err)
		}
	}
	return &haul{taken: []entry{e}}
}

// try reads up to count frames from the start of a file.
func (f *finder) try(path string, count int) (first []*atoms.Structure, err error) {
	r := fileReader{opts: f.Options}
	r.opts.Frames = Slice{stop: count, hasStop: true}
	for s, err := range r.read(path) {
		if err != nil {
			return nil, err
		}
		first = append(first, s)
	}
	return first, nil
}

// hasName reports whether a file is named as those of the format are.
func (f *format) hasName(path string) bool {
	name := strings.ToLower(textio.PlainName(filepath.Base(path)))
	return slices.Contains(f.endings, filepath.Ext(name)) || slices.ContainsFunc(f.words, func(word string) bool { return strings.Contains(name, word) })
}
