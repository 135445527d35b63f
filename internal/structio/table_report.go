package structio

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio/parse"
)

// Misfit explains why no row has fitted any structure of the Reads so far, with a
// key from each side. It returns nil if one has.
func (t *Table) Misfit() error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.usedBy) > 0 || len(t.examples) == 0 {
		return nil
	}
	s, row := t.examples[0], 0
	for row+1 < len(t.sheet.Rows) && t.keyOf(row) == "" {
		row++
	}
	return fault.Input("%s: 0 of its %d rows fit a structure: the column %q has keys such as %q (line %d), but %s frame %d goes by %s; %s",
		t.file, len(t.sheet.Rows), t.sheet.Columns[t.sheet.Key], t.keyOf(row), t.sheet.Rows[row].Line, s.File, s.Frame, t.nameOf(s), t.advice(s))
}

// nameOf quotes the key that a row would most naturally have for s.
func (t *Table) nameOf(s *atoms.Structure) string {
	if own := ownKey(s, t.sheet.Columns[t.sheet.Key]); own != nil {
		return fmt.Sprintf("%q", keyText(own))
	}
	if run, ok := s.Property(RunProperty).(string); ok {
		return fmt.Sprintf("%q", run)
	}
	return fmt.Sprintf("%q", filepath.Base(s.File))
}

// advice looks for another column, or a property of s, that would make a join.
func (t *Table) advice(s *atoms.Structure) string {
	if column := t.fittingColumn(s); column != "" {
		return fmt.Sprintf("the column %q fits, so set input.table.key to it", column)
	}
	advice := "make the keys agree, or set input.table.key to a column that names the files, or is named as a property of the frames"
	for _, p := range slices.Backward(s.Properties) {
		if _, fits := t.rows[canonical(keyText(p.Value))]; fits {
			return fmt.Sprintf("its property %q fits, so give the column that name", p.Name)
		}
	}
	if t.unmatched[frameID{s.File, s.Frame + 1}] && ownKey(s, t.sheet.Columns[t.sheet.Key]) == nil {
		advice += `; a column "frame" joins by the index within a file`
	}
	return advice
}

// Description names the table's columns, for a message about a missing property.
func (t *Table) Description() string {
	names := slices.DeleteFunc(slices.Clone(t.sheet.Columns), func(name string) bool { return name == "" })
	return fmt.Sprintf("%s:%d was read as the header of the table, with the key %q and the columns %s",
		t.file, t.sheet.HeaderLine, t.sheet.Columns[t.sheet.Key], parse.Some(names, len(names)))
}

// Assumptions tells what had to be assumed, or left out, to read the table.
func (t *Table) Assumptions() []string { return t.sheet.Warnings }

// Warnings reports what did not match in the Reads so far.
func (t *Table) Warnings() (warnings []string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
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
	var frames []string
	for _, s := range t.examples {
		frames = append(frames, fmt.Sprintf("%s frame %d (%s)", s.File, s.Frame, t.nameOf(s)))
	}
	report("unmatched structures, which have no row", len(t.unmatched), frames)
	reportRows("unmatched rows, which fit no structure", func(row int) bool {
		first, hasKey := t.rows[canonical(t.keyOf(row))]
		return !hasKey || t.usedBy[first] == ""
	})
	reportRows("duplicate keys", func(row int) bool {
		first, hasKey := t.rows[canonical(t.keyOf(row))]
		return hasKey && first != row
	})
	reportRows("rows that fit several files", func(row int) bool { return t.shared[row] })
	report("columns that replace a property of the structures", len(t.replaced), slices.Sorted(maps.Keys(t.replaced)))
	return warnings
}
