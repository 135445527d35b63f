package dataset

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
)

// readE returns the property E of each structure, joined from a table.
func readE(t *testing.T, files map[string]string, table string) (string, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	files["../t.csv"] = table
	for name, text := range files {
		name = filepath.Join("in", name)
		if err := os.MkdirAll(filepath.Dir(name), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	in, err := Open(config.Input{Files: []string{"in"}, Table: config.Table{File: "t.csv"}}, nil)
	if err != nil {
		return "", err
	}
	var values []string
	for s, err := range in.Structures() {
		if err != nil {
			return "", err
		}
		values = append(values, fmt.Sprint(s.Property("E")))
	}
	return strings.Join(values, " "), nil
}

func TestKeysFindTheirStructures(t *testing.T) {
	const poscar = "x\n1\n4 0 0\n0 4 0\n0 0 4\nC\n1\nD\n0 0 0\n"
	files := map[string]string{"a/relax/CONTCAR": poscar, "b/relax/CONTCAR": poscar, "m.xyz": "1\nname=mol\nC 0 0 0\n"}
	for table, want := range map[string]string{
		"run,E\na/relax,1\nin\\b\\relax\\,2\nm,3\n":         "1 2 3",
		"name,E\na,1\nb,2\nmol.xyz,3\n":                     "1 2 3",
		"file,E\n./a/relax/OUTCAR,1\nb/relax/OSZICAR,2\n":   "1 2 <nil>",
		"file,E\nm.out,3\n":                                 "<nil> <nil> 3",
		"file,E\na,1\nm.out,3\nm.log,4\n":                   "1 <nil> <nil>",
		"no.,E,folder\n101,1,a/relax\n102,2,b/relax\n9,3,m": "1 2 3",
	} {
		if got, err := readE(t, files, table); got != want {
			t.Errorf("%q gives %q, %v; want %q", table, got, err, want)
		}
	}
}

func TestATableThatFitsNothingShowsAKeyFromEachSide(t *testing.T) {
	files := map[string]string{"m.xyz": "1\nname=s0\nC 0 0 0\n"}
	for table, parts := range map[string][]string{
		"name,E\nrun-0,1\nrun-1,2\n": {"t.csv: 0 of its 2 rows", `"run-0" (line 2)`, `goes by "s0"`},
		"label,E\ns0,1\n":            {`goes by "m.xyz"`, `its property "name" fits`},
		"no,E,source\n1,1,m.xyz\n":   {`the column "source" fits`},
	} {
		_, err := readE(t, files, table)
		for _, part := range parts {
			if !fault.IsInput(err) || !strings.Contains(err.Error(), part) {
				t.Errorf("%q gives %v, want %q", table, err, part)
			}
		}
	}
}
