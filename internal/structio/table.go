package structio

import (
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cif"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/sheet"
)

const maxTableBytes = 1 << 30

// Table holds properties to join to structures. It may serve several Reads.
type Table struct {
	file   string
	sheet  *sheet.Sheet
	values [][]any // by column and row
	rows   map[string]int
	// conflicts maps a row to a later one with the same key and other values.
	conflicts map[int]int

	mutex     sync.Mutex
	usedBy    map[int]string // the first file that matched a row
	shared    map[int]bool   // rows that several files matched by name
	unmatched map[frameID]bool
	examples  []string // of unmatched frames
	replaced  []string // properties that frames had already
}

type frameID struct {
	file  string
	frame int
}

// LoadTable reads a CSV or TSV file. Key names the column that identifies a
// structure; "" means the first column.
func LoadTable(file, key string) (*Table, error) {
	data, err := readTable(file)
	if err != nil {
		return nil, err
	}
	t := &Table{
		file: file, rows: map[string]int{}, conflicts: map[int]int{},
		usedBy: map[int]string{}, shared: map[int]bool{}, unmatched: map[frameID]bool{},
	}
	if t.sheet, err = sheet.Parse(file, data, key); err != nil {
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
		case slices.ContainsFunc(t.values, func(column []any) bool { return column != nil && column[row] != column[first] }):
			t.conflicts[first] = row
		}
	}
	return t, nil
}

func readTable(file string) ([]byte, error) {
	opened, err := os.Open(file)
	if err != nil {
		return nil, cannotOpen(file, err)
	}
	defer func() { _ = opened.Close() }() // nothing was written
	var data []byte
	text, err := textio.Decompress(opened)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(text, maxTableBytes+1))
	}
	if err != nil {
		return nil, fault.Input("%s: cannot read the table: %v", file, err)
	}
	if len(data) > maxTableBytes {
		return nil, fault.Input("%s: the table is larger than the limit of %d GiB", file, maxTableBytes>>30)
	}
	return data, nil
}

func (t *Table) keyOf(row int) string { return t.sheet.Rows[row].Cell(t.sheet.Key) }

// canonical spells a key one way, whichever system or program wrote it.
func canonical(key string) string {
	key = strings.TrimPrefix(strings.ReplaceAll(norm.NFC.String(key), `\`, "/"), "./")
	if whole, isFloat := strings.CutSuffix(key, ".0"); isFloat && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return key
}

// candidates lists the keys that may stand for s, the most specific first: the
// frame's own value of the key, else the file's path, name, stem or folder.
func (t *Table) candidates(s *atoms.Structure) (keys []string, byName bool) {
	name := t.sheet.Columns[t.sheet.Key]
	value := s.Property(name)
	for _, p := range s.Properties {
		if value == nil && strings.EqualFold(p.Name, name) {
			value = p.Value
		}
	}
	switch value := value.(type) {
	case nil:
	case int64: // the file 7.xyz is no stand-in for the frame with id=8
		return []string{strconv.FormatInt(value, 10)}, false
	case float64:
		keys = append(keys, strconv.FormatFloat(value, 'f', -1, 64))
	default:
		keys = append(keys, fmt.Sprint(value))
	}
	if keys == nil && strings.EqualFold(name, "frame") {
		keys = append(keys, strconv.Itoa(s.Frame))
	}
	own := len(keys)
	full, err := filepath.Abs(s.File)
	if err != nil {
		full = s.File
	}
	for rest, more := filepath.ToSlash(full), true; more; _, rest, more = strings.Cut(rest, "/") {
		plain := textio.PlainName(rest)
		keys = append(keys, rest, plain, strings.TrimSuffix(plain, path.Ext(plain)))
	}
	if block, ok := s.Property(cif.BlockProperty).(string); ok {
		keys = append(keys, block)
	}
	return append(keys, filepath.Base(filepath.Dir(full))), own == 0
}

func (t *Table) find(keys []string) (int, bool) {
	for _, key := range keys {
		if row, ok := t.rows[canonical(key)]; ok {
			return row, true
		}
	}
	for _, key := range keys {
		var spellings []string
		if t.sheet.IsLegacy {
			spellings = textio.Misreadings(canonical(key))
		}
		if number, ok := textio.Int([]byte(key)); ok { // a spreadsheet drops the zeros of 000123
			spellings = append(spellings, strconv.FormatInt(number, 10))
		}
		for _, spelling := range spellings {
			if row, ok := t.rows[canonical(spelling)]; ok {
				return row, true
			}
		}
	}
	return 0, false
}

// join gives s the values of its row, if it has one.
func (t *Table) join(s *atoms.Structure) error {
	keys, byName := t.candidates(s)
	row, found := t.find(keys)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if !found {
		if id := (frameID{s.File, s.Frame}); !t.unmatched[id] {
			if t.unmatched[id] = true; len(t.examples) < parse.MostExamples {
				t.examples = append(t.examples, fmt.Sprintf("%s frame %d", s.File, s.Frame))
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
	for column, name := range t.sheet.Columns {
		if t.values[column] == nil || t.values[column][row] == nil {
			continue
		}
		if s.Property(name) != nil && !slices.Contains(t.replaced, name) {
			t.replaced = append(t.replaced, name)
		}
		s.SetProperty(name, t.values[column][row])
	}
	return nil
}

// Warnings reports what did not match in the Reads so far, and what had to be
// assumed about the table.
func (t *Table) Warnings() []string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	warnings := slices.Clone(t.sheet.Warnings)
	report := func(what string, count int, examples []string) {
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %s (%d): %s", t.file, what, count, parse.Some(examples, count)))
		}
	}
	reportRows := func(what string, has func(row int) bool) {
		var keys []string
		for row := range t.sheet.Rows {
			if has(row) {
				keys = append(keys, fmt.Sprintf("%q on line %d", t.keyOf(row), t.sheet.Rows[row].Line))
			}
		}
		report(what, len(keys), keys)
	}
	report("unmatched structures, which have no row", len(t.unmatched), t.examples)
	reportRows("unmatched rows, which fit no structure", func(row int) bool {
		first, hasKey := t.rows[canonical(t.keyOf(row))]
		return !hasKey || t.usedBy[first] == ""
	})
	reportRows("duplicate keys", func(row int) bool {
		first, hasKey := t.rows[canonical(t.keyOf(row))]
		return hasKey && first != row
	})
	reportRows("rows that fit several files", func(row int) bool { return t.shared[row] })
	report("columns that replace a property of the structures", len(t.replaced), t.replaced)
	return warnings
}
