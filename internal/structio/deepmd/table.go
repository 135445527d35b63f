package deepmd

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"soapmap/internal/base/npy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// table is a file with a row of numbers for each frame: text (.raw) or .npy.
type table struct {
	name, path string
	file       *os.File
	lines      *textio.Lines
	array      *npy.RowReader
}

// listFiles maps the names of a folder's files with an ending, such as "coord", to their paths.
func listFiles(dir, ending string) map[string]string {
	entries, _ := os.ReadDir(dir) // a folder that cannot be listed has none
	paths := map[string]string{}
	for _, entry := range entries {
		name, found := strings.CutSuffix(textio.PlainName(entry.Name()), ending)
		// A plain file is listed before its compressed copy.
		if found && name != "" && name[0] != '.' && !entry.IsDir() && paths[name] == "" {
			paths[name] = filepath.Join(dir, entry.Name())
		}
	}
	return paths
}

func openTable(name, path string) (*table, error) {
	t := &table{name: name, path: path}
	var err error
	if t.file, err = os.Open(path); err != nil {
		return nil, err
	}
	stream, err := textio.Decompress(t.file)
	if err == nil && strings.HasSuffix(textio.PlainName(path), ".npy") {
		t.array, err = npy.NewRowReader(bufio.NewReaderSize(stream, 32<<10))
	} else if err == nil {
		t.lines = textio.NewLines(stream)
	}
	if err != nil {
		t.close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

func (t *table) close() { _ = t.file.Close() } // nothing was written

// where names the file, and the line that was read last.
func (t *table) where() string {
	if t.lines == nil {
		return t.path
	}
	return fmt.Sprintf("%s:%d", t.path, t.lines.Number())
}

// words returns those of the next line that has any, or io.EOF.
func (t *table) words() ([][]byte, error) {
	t.lines.StartFrame()
	for {
		line, ok := t.lines.Next()
		if !ok && t.lines.Err() != nil {
			return nil, fmt.Errorf("%s: cannot read on: %w", t.where(), t.lines.Err())
		} else if !ok {
			return nil, io.EOF
		}
		if words := textio.Fields(nil, line); len(words) > 0 && words[0][0] != '#' {
			return words, nil
		}
	}
}

// next returns a new row, or io.EOF.
func (t *table) next() ([]float64, error) {
	if t.array != nil {
		if t.array.Cols > 9*parse.MaxAtoms {
			return nil, fmt.Errorf("%s: a row of %d numbers is above the limit of %d atoms per frame", t.path, t.array.Cols, parse.MaxAtoms)
		}
		row, err := t.array.Next(nil)
		if err != nil && !errors.Is(err, io.EOF) {
			err = fmt.Errorf("%s: %w", t.path, err)
		}
		return row, err
	}
	words, err := t.words()
	row := make([]float64, len(words))
	for i, word := range words {
		var ok bool
		if row[i], ok = textio.Float(word); !ok {
			return nil, fmt.Errorf("%s: %w", t.where(), parse.BadNumber(word, "value"))
		}
	}
	return row, err
}

// readWords calls take for each word of a text file.
func readWords(path string, take func(word []byte) error) error {
	t, err := openTable("", path)
	if err != nil {
		return err
	}
	defer t.close()
	for {
		words, err := t.words()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		for _, word := range words {
			if err := take(word); err != nil {
				return fmt.Errorf("%s: %w", t.where(), err)
			}
		}
	}
}
