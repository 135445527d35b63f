package structio

import (
	"bufio"
	"io"
	"os"
	"slices"
	"sync"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/sheet"
)

// Table holds properties to join to structures. It may serve several Reads.
type Table struct {
	file   string
	sheet  *sheet.Sheet
	values [][]any // by row and column
	rows   map[string]int
	// stems has the keys that name files without their endings; -1 if rows differ.
	stems map[string]int
	// conflicts maps a row to a later one with the same key and other values.
	conflicts map[int]int

	mutex     sync.Mutex
	usedBy    map[int]string // the first file that matched a row
	shared    map[int]bool   // rows that several files matched by name
	unmatched map[frameID]bool
	examples  []*atoms.Structure // of unmatched frames, without their atoms
	replaced  map[string]bool    // properties that frames had already
}

type frameID struct {
	file  string
	frame int
}

// LoadTable reads a CSV, TSV or .xlsx file. Key names the column that identifies
// a structure, and sheetName the sheet of a workbook; "" means the first.
func LoadTable(file, key, sheetName string) (*Table, error) {
	data, err := readTable(file)
	if err != nil {
		return nil, err
	}
	t := &Table{
		file: file, rows: map[string]int{}, stems: map[string]int{}, conflicts: map[int]int{},
		usedBy: map[int]string{}, shared: map[int]bool{}, unmatched: map[frameID]bool{}, replaced: map[string]bool{},
	}
	if t.sheet, err = sheet.Parse(sheet.Source{File: file, Data: data, Key: key, Sheet: sheetName}); err != nil {
		return nil, err
	}
	if t.values, err = t.sheet.Values(); err != nil {
		return nil, err
	}
	for row := range t.sheet.Rows {
		key := canonical(t.keyOf(row))
		first, seen := t.rows[key]
		switch {
		case key == "":
		case !seen:
			t.rows[key] = row
			t.indexStem(key, row)
		case !sameValues(t.values[row], t.values[first]):
			t.conflicts[first] = row
		}
	}
	return t, nil
}

func sameValues(a, b []any) bool {
	n := min(len(a), len(b))
	isValue := func(value any) bool { return value != nil }
	return slices.Equal(a[:n], b[:n]) && !slices.ContainsFunc(a[n:], isValue) && !slices.ContainsFunc(b[n:], isValue)
}

func readTable(file string) (data []byte, err error) {
	opened, err := os.Open(file)
	if err != nil {
		return nil, cannotOpen(file, err)
	}
	defer func() { _ = opened.Close() }() // nothing was written
	buffered := bufio.NewReader(opened)
	var content io.Reader = buffered
	if head, _ := buffered.Peek(4); !sheet.IsWorkbook(head) { // an error comes again
		content, err = textio.Decompress(buffered)
	}
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(content, sheet.MaxBytes+1))
	}
	if err != nil {
		return nil, fault.Input("%s: cannot read the table: %v", file, err)
	}
	if len(data) > sheet.MaxBytes {
		return nil, fault.Input("%s: the table is larger than the limit of %d GiB", file, sheet.MaxBytes>>30)
	}
	return data, nil
}

func (t *Table) keyOf(row int) string { return t.sheet.Rows[row].Cell(t.sheet.Key) }

// join gives s the values of its row, if it has one.
func (t *Table) join(s *atoms.Structure) error {
	keys, byName := candidates(s, t.sheet.Columns[t.sheet.Key])
	row, found := t.find(keys)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !found {
		if id := (frameID{s.File, s.Frame}); !t.unmatched[id] {
			if t.unmatched[id] = true; len(t.examples) < parse.MostExamples {
				t.examples = append(t.examples, &atoms.Structure{File: s.File, Frame: s.Frame, Properties: slices.Clone(s.Properties)})
			}
		}
		return nil
	}
	if file, used := t.usedBy[row]; !used {
		t.usedBy[row] = s.File
	} else if byName && file != s.File {
		t.shared[row] = true
	}
	if other, ok := t.conflicts[row]; ok {
		return fault.Input("%s:%d: duplicate key %q: line %d has it too, with other values; remove one of the rows",
			t.file, t.sheet.Rows[other].Line, t.keyOf(row), t.sheet.Rows[row].Line)
	}
	own := make(map[string]int, len(s.Properties))
	for i, p := range s.Properties {
		own[p.Name] = i
	}
	for column, value := range t.values[row] {
		name := t.sheet.Columns[column]
		switch i, isOwn := own[name]; {
		case value == nil:
		case isOwn:
			s.Properties[i].Value, t.replaced[name] = value, true
		default:
			s.Properties = append(s.Properties, atoms.Property{Name: name, Value: value})
		}
	}
	return nil
}
