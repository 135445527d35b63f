// Package store writes saved maps and shard files as .npz archives, and reads
// them back. docs/saved-maps.md states the format.
//
// A value's fields with an npz tag become arrays, named by their path of JSON
// names. Everything else goes to the JSON text in the array "header".
package store

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
)

// Version is the format version of every kind of file. Each version has structs
// of its own, so that no change elsewhere can alter a file.
const Version = 2

func write(w io.Writer, kind string, version int, value any) error {
	header, err := json.Marshal(value)
	if err != nil {
		return err
	}
	archive := npy.NewArchiveWriter(w)
	archive.Text("format", kind)
	archive.Int("format_version", version)
	archive.Text("header", string(header))
	// Some arrays are optional, so only a list shows that one has gone missing.
	var names []string
	eachArray(reflect.ValueOf(value), "", func(name string, field reflect.Value) {
		if !field.IsZero() {
			names = append(names, name)
			writeArray(archive, name, field)
		}
	})
	archive.Texts("arrays", names)
	return archive.Close()
}

// read fills the struct of the file's version, of which there is one for each.
func read(path, kind string, byVersion ...any) (version int, err error) {
	archive, err := npy.OpenArchive(path)
	if err != nil {
		return 0, err
	}
	defer archive.Close()
	if !archive.Has("format") {
		return 0, fault.Input("%s: this is not a %s, but some other .npz file", path, kind)
	}
	found, version := archive.Text("format"), archive.Int("format_version")
	switch {
	case archive.Err() != nil:
		return 0, archive.Err()
	case found != kind:
		return 0, fault.Input("%s: this is a %s, where a %s is needed", path, found, kind)
	case version > Version:
		return 0, fault.Input("%s: has format version %d, and this program reads up to %d; upgrade to a newer soapmap", path, version, Version)
	case version < 1:
		return 0, damaged(path, fmt.Errorf("there is no format version %d", version))
	}
	value := byVersion[version-1]
	if err := json.Unmarshal([]byte(archive.Text("header")), value); err != nil && archive.Err() == nil {
		return 0, damaged(path, err)
	}
	names := archive.Texts("arrays")
	eachArray(reflect.ValueOf(value), "", func(name string, field reflect.Value) {
		if slices.Contains(names, name) {
			readArray(archive, name, field)
		}
	})
	return version, archive.Err()
}

func damaged(path string, cause error) error {
	return fault.Input("%s: the file is damaged (%v); copy it again, or make it anew", path, cause)
}

// eachArray visits the fields with an npz tag, in and below value.
func eachArray(value reflect.Value, prefix string, visit func(name string, field reflect.Value)) {
	switch value.Kind() {
	case reflect.Pointer:
		if !value.IsNil() {
			eachArray(value.Elem(), prefix, visit)
		}
	case reflect.Slice:
		for i := range value.Len() {
			eachArray(value.Index(i), fmt.Sprintf("%s%d.", prefix, i), visit)
		}
	case reflect.Struct:
		for field, content := range value.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if array := field.Tag.Get("npz"); array != "" {
				visit(prefix+array, content)
			} else if field.Anonymous {
				eachArray(content, prefix, visit)
			} else if name != "" && name != "-" {
				eachArray(content, prefix+name+".", visit)
			}
		}
	default:
	}
}

func writeArray(archive *npy.ArchiveWriter, name string, field reflect.Value) {
	switch value := field.Interface().(type) {
	case *mat.Dense:
		archive.Matrix(name, value)
	case []float64:
		archive.Floats(name, value)
	case []int:
		archive.Ints(name, value)
	case []string:
		archive.Texts(name, value)
	case string:
		archive.Text(name, value)
	default:
		writeRecords(archive, name, field)
	}
}

func readArray(archive *npy.Archive, name string, field reflect.Value) {
	switch target := field.Addr().Interface().(type) {
	case **mat.Dense:
		*target = archive.Matrix(name, npy.Any, npy.Any)
	case *[]float64:
		*target = archive.Floats(name)
	case *[]int:
		*target = archive.Ints(name)
	case *[]string:
		*target = archive.Texts(name)
	case *string:
		*target = archive.Text(name)
	default:
		readRecords(archive, name, field)
	}
}

// writeRecords writes a slice of structs of integers as an array per field.
func writeRecords(archive *npy.ArchiveWriter, name string, records reflect.Value) {
	for field := range records.Type().Elem().Fields() {
		column := make([]int, records.Len())
		for i := range column {
			if value := records.Index(i).FieldByIndex(field.Index); value.CanInt() {
				column[i] = int(value.Int())
			} else {
				column[i] = int(value.Uint())
			}
		}
		archive.Ints(name+"."+field.Tag.Get("npz"), column)
	}
}

func readRecords(archive *npy.Archive, name string, records reflect.Value) {
	length := npy.Any
	for field := range records.Type().Elem().Fields() {
		column := archive.Ints(name+"."+field.Tag.Get("npz"), length)
		if length == npy.Any {
			length = len(column)
			records.Set(reflect.MakeSlice(records.Type(), length, length))
		}
		for i, number := range column {
			if value := records.Index(i).FieldByIndex(field.Index); value.CanInt() {
				value.SetInt(int64(number))
			} else {
				value.SetUint(uint64(number))
			}
		}
	}
}
