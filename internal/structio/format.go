package structio

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/chemiscope"
	"soapmap/internal/structio/cif"
	"soapmap/internal/structio/lammps"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/vasp"
	"soapmap/internal/structio/xyz"
)

type format struct {
	endings []string
	// words mark the format anywhere in a name, as in POSCAR_relaxed.
	words []string
	// recognize peeks at no more lines than a frame of any format has.
	recognize func(*parse.Source) bool
	read      func(*parse.Source) error
}

// formats are in the order in which their content is looked for: JSON may be
// one very long line, and the title of a POSCAR may look like anything.
var formats = []*format{
	{[]string{".json"}, nil, isJSON, chemiscope.Read},
	{[]string{".vasp", ".poscar", ".contcar", ".xdatcar"}, []string{"poscar", "contcar", "xdatcar"}, vasp.Recognize, vasp.Read},
	{[]string{".xyz", ".extxyz", ".exyz"}, nil, func(src *parse.Source) bool { return xyz.IsCountLine(firstLine(src)) }, xyz.Read},
	{[]string{".lammpstrj", ".lammpsdump", ".dump"}, []string{"dump"}, startsWith("item:"), lammps.Read},
	{[]string{".cif", ".mcif", ".mmcif"}, nil, startsWith("data_", "global_", "loop_", "_"), cif.Read},
}

const formatNames = "XYZ, CIF, VASP POSCAR and XDATCAR, LAMMPS text dumps, and chemiscope JSON"

// firstLine returns the first line that is neither empty nor a comment.
func firstLine(src *parse.Source) []byte {
	const mostSkipped = 1000
	for skip := range mostSkipped {
		line, ok := src.Peek(skip)
		if line = textio.Trim(line); !ok || len(line) > 0 && line[0] != '#' {
			return line
		}
	}
	return nil
}

func startsWith(prefixes ...string) func(*parse.Source) bool {
	return func(src *parse.Source) bool {
		line := firstLine(src)
		return slices.ContainsFunc(prefixes, func(prefix string) bool {
			return len(line) >= len(prefix) && strings.EqualFold(string(line[:len(prefix)]), prefix)
		})
	}
}

func isJSON(src *parse.Source) bool {
	const shortestFrame = len("1\n\nH 0 0 0\n")
	return bytes.HasPrefix(bytes.TrimLeft(src.Head(shortestFrame), "\uFEFF \t\r\n"), []byte("{"))
}

// formatByName reports whether an ending named the format, or only a word.
func formatByName(file string) (named *format, byEnding bool) {
	name := strings.ToLower(textio.PlainName(filepath.Base(file)))
	for _, f := range formats {
		if slices.Contains(f.endings, filepath.Ext(name)) {
			return f, true
		}
		if slices.ContainsFunc(f.words, func(word string) bool { return strings.Contains(name, word) }) {
			named = f
		}
	}
	return named, false
}

func formatByContent(src *parse.Source) *format {
	for _, f := range formats {
		if f.recognize(src) {
			return f
		}
	}
	return nil
}

// readAnyFormat goes by the name, unless the content is plainly of another
// format. A damaged file thus gets the message of the format that it should be.
func readAnyFormat(src *parse.Source) error {
	f, _ := formatByName(src.Name)
	if f == nil || !f.recognize(src) {
		if byContent := formatByContent(src); byContent != nil {
			f = byContent
		} else if len(firstLine(src)) == 0 && !src.SkipBlank() {
			return src.Broken()
		}
	}
	if f == nil {
		if err := src.Broken(); err != nil {
			return err
		}
		return src.ErrorAt(1, "the format is unknown: the file starts with %s; the known ones are %s", textio.Quote(firstLine(src)), formatNames)
	}
	return f.read(src)
}

// isStructureFile picks the files of a folder. Where the name leaves doubt, as
// for metrics.json or plot_dump.py, the content decides.
func isStructureFile(path string) bool {
	f, byEnding := formatByName(path)
	if f == nil || byEnding && f != formats[0] {
		return f != nil
	}
	return hasStructures(path)
}

func hasStructures(path string) (found bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	err := new(fileReader).open(path, func(src *parse.Source) error {
		f := formatByContent(src)
		found = f != nil && (f != formats[0] || chemiscope.IsDataset(src.Head(64<<10)))
		return nil
	})
	return found && err == nil
}
