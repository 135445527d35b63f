// Package sdf reads MDL's molfiles and structure-data files, V2000 and V3000.
package sdf

import (
	"bytes"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Recognize reports whether the fourth line has the counts, or the fifth an atom. So that a pipe of
// XYZ can be followed, it does not look beyond a third line that holds an atom.
func Recognize(src *parse.Source) bool {
	const mostLines = 6 // with empty ones before the title
	for skip := range mostLines {
		line, _ := src.Peek(skip)
		if hasVersion(line) || skip == 4 && isAtomLine(line) {
			return true
		}
		_, rest := textio.Field(line)
		if _, _, err := parse.Vector(rest, ""); err == nil && (skip == 2 || skip > 2 && bytes.Contains(line, []byte("."))) || bytes.HasPrefix(line, []byte("ITEM:")) {
			break
		}
	}
	return false
}

// hasVersion reports whether a line is one of counts that ends in its version.
func hasVersion(line []byte) bool {
	line = textio.Trim(line)
	return len(line) > 10 && line[0]-'0' <= 9 && (bytes.EqualFold(line[len(line)-5:], []byte("V2000")) || bytes.EqualFold(line[len(line)-5:], []byte("V3000")))
}

// isAtomLine knows old molfiles, which name no version, by their columns.
func isAtomLine(line []byte) bool {
	return len(line) > 31 && line[5] == '.' && line[15] == '.' && line[25] == '.' && line[30] == ' ' && parse.IsLetter(line[31])
}

func isEnd(line []byte) bool { return bytes.HasPrefix(line, []byte("$$$$")) }

type reader struct {
	*parse.Source
	molecule
}

// Read emits each record.
func Read(src *parse.Source) error {
	for {
		r := reader{Source: src}
		found, err := r.readHeader()
		if !found {
			if _, isMore := r.Next(); isMore { // an empty line, or a second $$$$
				continue
			}
			return src.Broken()
		}
		if err == nil && src.Wanted(src.Frame) {
			if err = r.readTable(); err == nil {
				r.finish()
			}
		}
		r.readItems()
		if src.Err() != nil {
			return src.Broken()
		}
		if !src.Emit(r.s, err) {
			return nil
		}
	}
}

// line returns the next line of the record.
func (r *reader) line() ([]byte, bool) {
	if line, ok := r.Peek(0); !ok || isEnd(line) {
		return nil, false
	}
	return r.Next()
}

// headerAhead returns the number of lines before the next one of counts with a version, or -1.
func (r *reader) headerAhead(most int) int {
	for skip := range most + 1 {
		if line, ok := r.Peek(skip); !ok || isEnd(line) {
			break
		} else if hasVersion(line) {
			return skip
		}
	}
	return -1
}

// readHeader reads the three lines above the counts. Editors add or drop empty
// ones, so they are counted back from the counts where those can be told.
func (r *reader) readHeader() (found bool, err error) {
	const headerLines, mostExtra = 3, 20
	r.s = &atoms.Structure{Line: r.Number() + 1}
	count := r.headerAhead(headerLines + mostExtra)
	if count < 0 {
		count = headerLines
	}
	for left := count; left > 0; left-- {
		line, ok := r.line()
		text := textio.Trim(line)
		switch found = found || len(text) > 0; {
		case !ok && !found:
			return false, nil
		case !ok:
			return true, r.cutShort("before the line of counts")
		case len(text) > 0 && left >= min(count, headerLines) && r.s.Properties == nil:
			r.s.SetProperty("name", textio.String(text))
		case left == 2:
			r.isDrawing = string(parse.Columns(line, 20, 22)) == "2D"
		}
	}
	line, _ := r.Peek(0)
	return found || len(textio.Trim(line)) > 0 && !isEnd(line), nil
}

func (r *reader) cutShort(where string) error {
	return r.Errorf("the frame is cut short: its record ends %s", where)
}

// readItems reads the data items up to the end of the record, or up to the
// next of several molfiles in a row.
func (r *reader) readItems() {
	const mostItems = 10_000
	for hasItems := false; ; {
		if r.isPastTable && r.headerAhead(3) == 3 {
			return
		}
		line, ok := r.line()
		if !ok {
			if _, hasEnd := r.Next(); hasItems && !hasEnd && r.Unterminated() {
				r.s.Warn("the file ends within a data item, whose value may be cut short")
			}
			return
		}
		if r.isPastTable = r.isPastTable || isTableEnd(line); len(line) == 0 || line[0] != '>' {
			continue
		}
		_, name, _ := bytes.Cut(line[1:], []byte("<"))
		name = textio.Trim(name[:max(0, bytes.LastIndexByte(name, '>'))])
		key := textio.String(name)
		hasItems = true
		if value := r.readValue(); value != nil && key != "" && len(r.s.Properties) < mostItems {
			r.s.SetProperty(key, value)
		}
	}
}

// readValue reads the lines up to an empty one. Several make a list if all are numbers.
func (r *reader) readValue() any {
	var lines []string
	var values []any
	for {
		line, ok := r.Peek(0)
		if text := textio.Trim(line); !ok || len(text) == 0 || isEnd(line) || len(lines) > 0 && bytes.HasPrefix(line, []byte("> ")) && bytes.HasSuffix(text, []byte(">")) {
			break
		}
		line = textio.Trim(line)
		lines, values = append(lines, textio.String(line)), append(values, parse.Scalar(line))
		r.Next()
	}
	switch len(values) {
	case 0:
		return nil
	case 1:
		return values[0]
	}
	switch list := parse.Array(values).(type) {
	case []float64, []int64:
		return list
	}
	return strings.Join(lines, "; ")
}
