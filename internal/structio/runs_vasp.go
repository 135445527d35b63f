package structio

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
)

// role is what a file is to a VASP run, the richest first. A vasprun.xml has more
// digits than the OUTCAR, and has every step whatever NWRITE is.
type role int

const (
	vasprun role = iota
	outcar
	xdatcar
	contcar
	poscar
	noRole
)

var roleNames = [noRole]string{"vasprun", "outcar", "xdatcar", "contcar", "poscar"}

// vaspRole also returns the rest of the name, which tells apart the runs of one
// folder: OUTCAR.relax1 goes with vasprun.xml.relax1.
func vaspRole(path string) (r role, tag string) {
	name := textio.PlainName(filepath.Base(path))
	for r, word := range roleNames {
		for i := 0; i+len(word) <= len(name); i++ {
			if strings.EqualFold(name[i:i+len(word)], word) {
				tag = strings.Replace(name[:i]+name[i+len(word):], ".xml", "", 1)
				return role(r), strings.TrimSuffix(strings.TrimSuffix(tag, ".vasp"), ".")
			}
		}
	}
	return noRole, ""
}

// groupVASP returns the files of each VASP run in a folder, the richest first.
// A POSCAR_7 with no other file of its tag is just a structure.
func groupVASP(files []string) (runs [][]string, others []string) {
	byTag := map[string][]string{}
	for _, path := range files {
		if r, tag := vaspRole(path); r != noRole {
			byTag[tag] = append(byTag[tag], path)
		}
	}
	for _, path := range files {
		r, tag := vaspRole(path)
		switch run := byTag[tag]; {
		case r == noRole, tag != "" && (len(run) == 1 || isOtherFormat(path)):
			others = append(others, path)
		case path == run[0]:
			runs = append(runs, slices.SortedStableFunc(slices.Values(run), func(a, b string) int {
				roleA, _ := vaspRole(a)
				roleB, _ := vaspRole(b)
				return cmp.Compare(roleA, roleB)
			}))
		}
	}
	return runs, others
}

// isOtherFormat is true for POSCAR.cif and CONTCAR.xyz.
func isOtherFormat(path string) bool {
	f, byEnding := formatByName(path)
	return byEnding && f.endingSuffices && !slices.Contains([]string{"poscar", "outcar", "vasprun"}, f.id)
}

// isFromVASP knows VASP's other files by their capitals. Some, such as CHGCAR,
// start as a POSCAR does, and are huge.
func isFromVASP(path string) bool {
	named, _ := formatByName(path)
	return named == nil && vaspName().MatchString(filepath.Base(path))
}

var vaspName = lazy.Regexp(`^([A-Z]{2,}CAR|CHG|PARCHG|LOCPOT|POT|KPOINTS|IBZKPT|EIGENVAL|PCDAT|REPORT|ML_[A-Z]+)($|[^A-Za-z])`)

// takeRichest takes the first of a run's files that gives a frame.
func (f *finder) takeRichest(h *haul, run []string) {
	if len(run) > 1 && f.lagsBehind(run[0], run[1]) {
		run[0], run[1] = run[1], run[0]
	}
	for i, path := range run {
		e := entry{path: path, format: formatOfFile(path)}
		r, tag := vaspRole(path)
		if e.format == nil && tag != "" {
			h.pass(path, whyUnknown(path), nil)
			continue
		}
		first, err := f.try(path, 1)
		// The last resort is taken even if it is damaged, so that this is an error.
		if e.format == nil || err != nil && (r <= outcar || i+1 < len(run)) {
			h.pass(path, unreadable, err)
			continue
		}
		if err == nil && r < poscar {
			e.formula = first[0].Formula()
		}
		h.taken = append(h.taken, e)
		for _, other := range run[i+1:] {
			h.pass(other, partOfRun, nil)
		}
		return
	}
}

// lagsBehind reports whether a vasprun.xml has fewer steps than the OUTCAR, as it
// may if the job was killed.
func (f *finder) lagsBehind(first, second string) bool {
	roleFirst, _ := vaspRole(first)
	roleSecond, _ := vaspRole(second)
	if roleFirst != vasprun || roleSecond != outcar || bytes.Contains(lastBytes(first), []byte("</modeling>")) {
		return false
	}
	r := fileReader{opts: f.Options}
	stepsFirst, _ := r.count(first) // what comes before an error counts
	stepsSecond, _ := r.count(second)
	return stepsFirst < stepsSecond
}

// lastBytes returns the end of a file's text, or nil if it cannot be read.
func lastBytes(path string) (last []byte) {
	const size = 256
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // nothing was written
	var text io.Reader = file
	if textio.PlainName(path) == path {
		_, _ = file.Seek(-size, io.SeekEnd) // a shorter file is read from its start
	} else if text, err = textio.Decompress(file); err != nil {
		return nil
	}
	for buffer := make([]byte, 64<<10); err == nil; {
		var n int
		n, err = text.Read(buffer)
		last = append(last[max(0, len(last)-size):], buffer[max(0, n-size):n]...)
	}
	return last
}
