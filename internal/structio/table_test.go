package structio_test

import (
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/structio"
)

// joined returns the property E of the files a.xyz and b/POSCAR.xyz.gz.
func joined(t *testing.T, text, key string) (values []any, warnings string, err error) {
	dir := t.TempDir()
	files := []string{write(t, dir+"/a.xyz", "1\nid=12\nC 0 0 0\n"), write(t, dir+"/bé/POSCAR.xyz.gz", "1\nid=0013\nC 0 0 0\n")}
	table, err := structio.LoadTable(write(t, filepath.Join(dir, "t.csv"), text), key, "")
	if err != nil {
		return nil, "", err
	}
	for range 2 {
		all, err := collect(files, structio.Options{Table: table})
		if err != nil {
			return nil, "", err
		}
		values = []any{all[0].Property("E"), all[1].Property("E")}
	}
	return values, strings.Join(table.Warnings(), "\n"), nil
}

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	for text, key := range map[string]string{
		"name,E\na.xyz,-1.5\nPOSCAR,1234.5\n":                                           "name",
		"\uFEFFE,Name\r\n-1.5, a \r\n\"1,234.5\",\"bé\\POSCAR.xyz.gz\"\r\n,\r\n":        "name",
		"Results, by name;;\n;;\nname;E;\na;-1,5;\n\nb\xe9;1.234,5;\n":                  "name",
		"sep=;\nid;E\n12;−1,50\n13;1 234,5\n":                                           "id",
		"My table\nid\tnote\tE\n12.0\t\t-1.5\n0013\tx, y; z\t1.2345E+03\n":              "",
		"My table,,\nfile,note,E\na,\"two\nlines\",\"-1,5\"\nbe\u0301,,\"1234,5\"\n":    "",
		"ID,E\n12,(1.5)\n13,１２３４．５\n":                                                   "id",
		"name,E\na,1.5-\nb\x8e,1234.5(2)\n":                                             "name",
		"name   E\na   -1.5\nPOSCAR.xyz  1234.5\n":                                      "name",
		"name,E\na,-1.5\nname,E\na,-1.5\nPOSCAR,1234.5\nelsewhere,1\nelsewhere,2\n,3\n": "name",
	} {
		values, _, err := joined(t, text, key)
		must(t, err)
		equal(t, append(values, text), []any{-1.5, 1234.5, text})
	}
}

func TestTableReportsWhatDidNotMatch(t *testing.T) {
	values, warnings, err := joined(t, "name,E,id\na,n/a,1\na,,1\nc,2.5,3\n", "name")
	must(t, err)
	equal(t, values, []any{nil, nil})
	contains(t, warnings, "no row (1)", `POSCAR.xyz.gz frame 0 ("POSCAR.xyz.gz")`, `no structure (1): "c" on line 4`, `duplicate keys (1): "a" on line 3`, "replace a property of the structures (1): id")
}

func TestAmbiguousTablesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"name,E\na,1\na,2\n":         `:3: duplicate key "a"`,
		"name,E\na,\"1,234\"\n":      ":2: 1,234 in the column \"E\" is ambiguous",
		"name;E\na;1,5\nb;2.5\n":     "mixes decimal commas",
		"name,E\na,1,5\n":            ":2: the row has 3 cells",
		"name,E,E\na,1,2\n":          "two columns",
		"names,E\na,1\n":             `did you mean "names"`,
		"name,E\na,\"1\nb,2\n":       "never closed",
		"name,E\n":                   "no rows",
		"":                           "needs a header",
		"PK\x03\x04\x14\x00\x06\x00": "workbook",
	} {
		_, _, err := joined(t, text, "name")
		wantError(t, err, "t.csv", want)
	}
}
