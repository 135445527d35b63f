package ase

import (
	"errors"
	"fmt"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/jsonio"
)

// readColumns makes a frame of a row of the table "systems".
func readColumns(columns []string, row []any) (*atoms.Structure, error) {
	arrays := make([][]float64, len(columns))
	for i, name := range columns {
		switch value := row[i].(type) {
		case int64:
			arrays[i] = []float64{float64(value)}
			if name == "pbc" { // a bit for each axis
				arrays[i] = []float64{float64(value & 1), float64(value & 2), float64(value & 4)}
			}
		case float64:
			arrays[i] = []float64{value}
		case []byte:
			dtype := "float64"
			if name == "numbers" || name == "tags" {
				dtype = "int32"
			}
			if name == "data" || name == "key_value_pairs" {
				continue
			}
			if len(value)%int(itemSizes[dtype]) != 0 {
				return nil, fmt.Errorf("%q has %d bytes, which is no whole count of numbers", name, len(value))
			}
			arrays[i] = decode(value, dtype)
		}
	}
	get := func(name string) []float64 {
		if i := slices.Index(columns, name); i >= 0 {
			return arrays[i]
		}
		return nil
	}
	s, err := image{get("numbers"), get("positions"), get("cell"), get("pbc")}.structure()
	for i := 0; i < len(columns) && err == nil; i++ {
		switch name := columns[i]; name {
		case "numbers", "positions", "cell", "pbc":
		case "id":
			s.SetProperty(name, row[i])
		case "key_value_pairs", "data":
			if err = setPairs(s, row[i]); err != nil {
				err = fmt.Errorf("%q: %w", name, err)
			}
		default:
			err = setArray(s, name, arrays[i])
		}
	}
	return s, err
}

// setPairs reads JSON. From version 9 of the schema, data is a blob: the offset
// of its JSON, the bytes of its arrays, and the JSON.
func setPairs(s *atoms.Structure, column any) error {
	text, isText := column.(string)
	blob, _ := column.([]byte)
	if isText {
		object, err := jsonio.Parse([]byte(text))
		jsonio.SetProperties(s, object)
		return err
	} else if len(blob) == 0 {
		return nil
	}
	if len(blob) < 8 || uint64(integer(blob)) > uint64(len(blob)) {
		return errors.New("the blob is damaged")
	}
	object, err := jsonio.Parse(blob[integer(blob):])
	if err != nil || !object.IsObject() {
		return err
	}
	unclaimed := int64(len(blob))
	for key, value := range object.ForEach {
		entry := value.Get("__ndarray__")
		if _, isNumeric := itemSizes[entry.Get("1").Str]; !isNumeric {
			jsonio.Set(s, key.Str, value)
			continue
		}
		array, err := locate(entry, int64(len(blob)))
		if unclaimed -= array.size; err == nil && unclaimed < 0 {
			err = errors.New("the arrays overlap")
		}
		if err != nil {
			return err
		}
		jsonio.SetNumbers(s, key.Str, decode(blob[array.offset:][:array.size], array.dtype))
	}
	return nil
}
