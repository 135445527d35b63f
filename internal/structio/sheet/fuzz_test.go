package sheet

import (
	"testing"

	"soapmap/internal/base/fault"
)

func FuzzTable(f *testing.F) {
	f.Add([]byte("name,energy,kind\na,-1.5,x\n\"b\",\"1,234.5\",\n"), "name")
	f.Add([]byte("\xef\xbb\xbfResults;;\r\n;;\r\nid;E;gap\r\n1;-1,5;1.234,5\r\n2;n/a;\r\n"), "id")
	f.Add([]byte("\xff\xfei\x00\t\x00E\x00\n\x001\x00\t\x002\x00"), "")
	f.Add(workbook(f), "name")
	f.Fuzz(func(t *testing.T, data []byte, key string) {
		var values [][]any
		s, err := Parse(Source{File: "t.csv", Data: data, Key: key})
		if err == nil {
			values, err = s.Values()
		}
		if err != nil && !fault.IsInput(err) {
			t.Fatalf("not an input error: %v", err)
		}
		for i, row := range values {
			if len(row) != len(s.Rows[i].Cells) || len(row) > len(s.Columns) {
				t.Fatalf("%d values for %d cells and %d columns", len(row), len(s.Rows[i].Cells), len(s.Columns))
			}
		}
	})
}
