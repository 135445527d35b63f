// Package internal_test holds the imports to the layers of docs/architecture.md.
package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const prefix = "soapmap/internal/"

// rows has the top layer first. A package is in the row of its first folder.
var rows = [][]string{
	{"cli"},
	{"workflow"},
	{"report", "store"},
	{"findings"},
	{"fit"},
	{"localglobal"},
	{"features", "dataset"},
	{"config"},
	{"target", "annotate"},
	{"kpcovr", "kernels", "selection", "soap", "neighbors"},
	{"structio"},
	{"atoms", "linalg"},
	{"base"},
}

func rowOf(path string) int {
	top, _, _ := strings.Cut(path, "/")
	return slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, top) })
}

// objection says why a package may not import a path, or is empty.
func objection(from, imported string) string {
	own, isOurs := strings.CutPrefix(imported, prefix)
	switch isCore := rowOf(from) == rowOf("kpcovr") || from == "linalg"; {
	case isOurs && rowOf(own) < rowOf(from):
		return "that is not in its row or below"
	case isOurs && strings.HasSuffix(own, "test") && !strings.HasSuffix(from, "test"):
		return "that is for tests"
	case isCore && (strings.Contains(imported, "yaml") || rowOf(own) == rowOf("structio") || own == "base/progress"):
		return "the numerical core knows nothing of YAML, files or progress"
	}
	return ""
}

func TestImportsKeepToTheLayers(t *testing.T) {
	seen := map[string]bool{}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "testdata") {
			return err
		}
		from := filepath.ToSlash(filepath.Dir(path))
		if seen[from] = true; rowOf(from) < 0 {
			t.Errorf("%s is in no layer; give it one, here and in docs/architecture.md", path)
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if imported, _ := strconv.Unquote(spec.Path.Value); objection(from, imported) != "" {
				t.Errorf("%s imports %s: %s", path, imported, objection(from, imported))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Concat(rows[:len(rows)-1]...) {
		if !seen[name] {
			t.Errorf("there is no package %s", name)
		}
	}
}

func TestWhatTheLayersForbid(t *testing.T) {
	for _, pair := range [][2]string{
		{"base/npy", prefix + "atoms"}, {"kpcovr", prefix + "config"}, {"soap", "go.yaml.in/yaml/v3"}, {"kernels", prefix + "structio/xyz"},
		{"fit/search", prefix + "report"}, {"fit", prefix + "dataset/datatest"}, {"cli", prefix + "unplaced"},
	} {
		if objection(pair[0], pair[1]) == "" {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
