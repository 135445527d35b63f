package structio

import (
	"fmt"
	"iter"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cif"
	"soapmap/internal/structio/sheet"
)

// canonical spells a key one way, whichever system or program wrote it.
func canonical(key string) string {
	key = strings.TrimSuffix(strings.ReplaceAll(norm.NFC.String(key), `\`, "/"), "/")
	for strings.HasPrefix(key, "./") || strings.HasPrefix(key, "../") {
		_, key, _ = strings.Cut(key, "/")
	}
	if whole, isFloat := strings.CutSuffix(key, ".0"); isFloat && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return key
}

// calculationEndings are those of the inputs and logs that values are taken from.
var calculationEndings = []string{".out", ".log", ".in", ".inp", ".com", ".gjf", ".fchk", ".pwi", ".pwo", ".cell", ".castep", ".txt", ".dat"}

// indexStem lets a key stand for other files of its calculation: m0.out for
// m0.xyz, and run7/OUTCAR for run7/vasprun.xml.
func (t *Table) indexStem(key string, row int) {
	key = textio.PlainName(key)
	_, isStructures := formatByName(key)
	stem := strings.TrimSuffix(key, path.Ext(key))
	if role, tag := vaspRole(key); (role != noRole && tag == "" || path.Base(key) == "OSZICAR") && strings.Contains(key, "/") {
		stem = path.Dir(key)
	} else if !isStructures && !slices.Contains(calculationEndings, strings.ToLower(path.Ext(key))) {
		return
	}
	if _, isTaken := t.stems[stem]; isTaken {
		row = -1
	}
	t.stems[stem] = row
}

// ownKey returns the frame's property of the key column's name, or nil.
func ownKey(s *atoms.Structure, column string) any {
	value := s.Property(column)
	for _, p := range s.Properties {
		if value == nil && strings.EqualFold(p.Name, column) {
			value = p.Value
		}
	}
	if value == nil && strings.EqualFold(column, "frame") {
		return strconv.Itoa(s.Frame)
	}
	return value
}

func keyText(value any) string {
	if x, ok := value.(float64); ok {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// candidates lists the keys that may stand for s, the most specific first: the
// frame's own value of the key, else the file's path, name, stem or folder.
func candidates(s *atoms.Structure, column string) (keys []string, byName bool) {
	own := ownKey(s, column)
	if own != nil {
		keys = append(keys, keyText(own))
	}
	if _, isWhole := own.(int64); isWhole { // the file 7.xyz is no stand-in for the frame with id=8
		return keys, false
	}
	full, err := filepath.Abs(s.File)
	if err != nil {
		full = s.File
	}
	full = filepath.ToSlash(full)
	for rest, more := full, true; more; _, rest, more = strings.Cut(rest, "/") {
		plain := textio.PlainName(rest)
		keys = append(keys, rest, plain, strings.TrimSuffix(plain, path.Ext(plain)))
	}
	if block, ok := s.Property(cif.BlockProperty).(string); ok {
		keys = append(keys, block)
	}
	for rest, more := path.Dir(full), true; more; _, rest, more = strings.Cut(rest, "/") {
		keys = append(keys, rest)
	}
	// The run in Cu/relax may go by Cu.
	run, _ := s.Property(RunProperty).(string)
	for ; len(run) > 0 && run != "." && run != "/"; run = path.Dir(run) {
		keys = append(keys, run)
	}
	return keys, own == nil
}

// find tries all keys as they are before any in another spelling.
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
		if row, ok := t.stems[canonical(key)]; ok && row >= 0 {
			return row, true
		}
	}
	return 0, false
}

// fittingColumn returns the name of a column in which s has a row, or "".
func (t *Table) fittingColumn(s *atoms.Structure) string {
	const mostColumns = 100
	for column, name := range t.sheet.Columns[:min(len(t.sheet.Columns), mostColumns)] {
		own := ownKey(s, name)
		if _, isMeasured := own.(float64); isMeasured || name == "" {
			continue
		}
		keys, _ := candidates(s, name)
		if slices.ContainsFunc(t.sheet.Rows, func(row sheet.Row) bool {
			return row.Cell(column) != "" && slices.Contains(keys, canonical(row.Cell(column)))
		}) {
			return name
		}
	}
	return ""
}

// Rekeyed is for a table whose key was not given. If its first column fits none of
// the first structures, and a column such as "name" does, it returns the table
// with that key. Otherwise it returns t.
func (t *Table) Rekeyed(structures iter.Seq2[*atoms.Structure, error], sheetName string) (*Table, error) {
	const mostTried = 20
	key, tried := "", 0
	for s, err := range structures {
		if err != nil {
			break // it comes again when the input is read
		}
		keys, _ := candidates(s, t.sheet.Columns[t.sheet.Key])
		if _, fits := t.find(keys); fits {
			return t, nil
		}
		if key == "" {
			key = t.fittingColumn(s)
		}
		if tried++; tried == mostTried {
			break
		}
	}
	if !sheet.IsKeyName(key) {
		return t, nil
	}
	return LoadTable(t.file, key, sheetName)
}
