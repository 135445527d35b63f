// Package chemiscope reads the JSON data sets of the viewer chemiscope.
package chemiscope

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// MaxBytes is the most text that a data set may have, since it is read whole.
const MaxBytes = 1 << 30

type dataset struct {
	Structures   []json.RawMessage
	Properties   json.RawMessage
	Environments []environment
}

type environment struct{ Structure, Center int }

type structure struct {
	Size  int
	Names []string
	// Elements, if given, hold the symbols, and Names those of atoms, such as CA.
	Elements []string
	X, Y, Z  []*float64 // a null must not pass for 0
	Cell     []float64
	PBC      []bool
	// Data names a file that holds the structure.
	Data any
}

// IsDataset reports whether the start of a JSON file looks like a data set.
func IsDataset(head []byte) bool {
	has := func(key string) bool { return bytes.Contains(head, []byte(`"`+key+`"`)) }
	return has("structures") && has("size") || has("properties") && has("target") && has("values")
}

// Read emits the structures of a data set, with their properties.
func Read(src *parse.Source) error {
	var d dataset
	if err := decode(src.Name, src.Lines, &d); err != nil {
		return err
	}
	if len(d.Structures) == 0 {
		return fault.Input(`%s: the JSON has no "structures", so it is not a chemiscope data set`, src.Name)
	}
	properties, err := newProperties(&d)
	if err != nil {
		return fault.Input("%s: %v", src.Name, err)
	}
	for _, raw := range d.Structures {
		var s *atoms.Structure
		var err error
		if src.Wanted(src.Frame) {
			if s, err = readStructure(src, raw); err == nil {
				err = properties.attach(s, src.Frame)
			}
			if err != nil {
				err = src.ErrorAt(0, "%v", err)
			}
		}
		if !src.Emit(s, err) {
			break
		}
	}
	return nil
}

func decode(name string, r io.Reader, into any) error {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return fault.Input("%s: cannot read the file: %v", name, err)
	}
	if len(data) > MaxBytes {
		return fault.Input("%s: the JSON is larger than the limit of %d GiB; convert it to extended XYZ", name, MaxBytes>>30)
	}
	data = withoutNaN(textio.Decode(data))
	err = json.Unmarshal(data, into)
	lineAt := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fault.Input("%s:%d: the JSON is damaged or cut short: %v", name, lineAt(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fault.Input("%s:%d: %v", name, lineAt(mismatch.Offset), plainly(err))
	}
	return err
}

// plainly words a mismatch of types without Go's names.
func plainly(err error) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("a chemiscope data set has no JSON %s at %q", mismatch.Value, strings.ToLower(cmp.Or(mismatch.Field, "this level")))
	}
	return err
}

var pythonConstants = lazy.Regexp(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// withoutNaN turns Python's NaN and Infinity, which JSON lacks, into null.
func withoutNaN(data []byte) []byte {
	if !bytes.Contains(data, []byte("NaN")) && !bytes.Contains(data, []byte("Infinity")) {
		return data
	}
	return pythonConstants().ReplaceAllFunc(data, func(match []byte) []byte {
		if match[0] == '"' {
			return match
		}
		return []byte("null")
	})
}

func readStructure(src *parse.Source, raw json.RawMessage) (*atoms.Structure, error) {
	var in structure
	if err := json.Unmarshal(raw, &in); err != nil {
		return nil, plainly(err)
	}
	if file, isExternal := in.Data.(string); isExternal && in.Names == nil {
		if err := in.load(filepath.Dir(src.Name), file); err != nil {
			return nil, err
		}
	}
	if len(in.Elements) > 0 {
		if in.Names != nil && len(in.Names) != len(in.Elements) {
			return nil, fmt.Errorf("there are %d names and %d elements", len(in.Names), len(in.Elements))
		}
		in.Names = in.Elements
	}
	n := len(in.Names)
	if len(in.X) != n || len(in.Y) != n || len(in.Z) != n || in.Size != n && in.Size != 0 {
		return nil, fmt.Errorf("the size is %d, but there are %d names and %d, %d and %d values of x, y and z", in.Size, n, len(in.X), len(in.Y), len(in.Z))
	}
	s := &atoms.Structure{}
	for i, name := range in.Names {
		e := parse.Label([]byte(name))
		if e == 0 {
			return nil, errors.New(parse.UnknownElement([]byte(name)))
		}
		if in.X[i] == nil || in.Y[i] == nil || in.Z[i] == nil {
			return nil, fmt.Errorf("a coordinate of atom %d is NaN or null", i)
		}
		parse.AddAtom(s, e, atoms.Vec{*in.X[i], *in.Y[i], *in.Z[i]}, n)
	}
	if len(in.Cell) != 0 && len(in.Cell) != 9 {
		return nil, fmt.Errorf("the cell has %d numbers and needs 9", len(in.Cell))
	}
	for axis := range len(in.Cell) / 3 {
		s.Cell.Vectors[axis] = atoms.Vec(in.Cell[3*axis:])
		if s.Cell.Periodic[axis] = s.Cell.Vectors[axis] != (atoms.Vec{}); len(in.PBC) == 3 {
			s.Cell.Periodic[axis] = in.PBC[axis]
		}
	}
	return s, nil
}

// load reads a structure from its own file, which must be in or below dir.
func (in *structure) load(dir, name string) error {
	path := filepath.Join(dir, name)
	if info, err := os.Stat(path); !filepath.IsLocal(name) || err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("the structure is kept in %q, which must be a file in or below the folder of the data set", name)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // nothing was written
	text, err := textio.Decompress(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return decode(path, text, in)
}
