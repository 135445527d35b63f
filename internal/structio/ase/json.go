package ase

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/jsonio"
	"soapmap/internal/structio/parse"
)

// RecognizeJSON reports whether the file is a JSON database, or Atoms as JSON.
func RecognizeJSON(src *parse.Source) bool {
	head := jsonio.Head(src)
	// The keys of a row are sorted, so the long arrays of a large one hide the later keys.
	return jsonio.HasKeys(head, "numbers", "positions") || jsonio.HasKeys(head, "ctime", "cell") ||
		jsonio.HasKeys(head, "numbers", "__ndarray__") || jsonio.HasKeys(head, "cell", "__ase_objtype__", "__ndarray__", "calculator")
}

// ReadJSON emits the rows of a JSON database, or what ase.io.jsonio wrote of Atoms.
func ReadJSON(src *parse.Source) error {
	return jsonio.Read(src, jsonio.Dialect{
		Needs: `"numbers" and "positions"`,
		IsRecord: func(object gjson.Result) bool {
			return object.Get("numbers").Exists() || object.Get("positions").Exists()
		},
		IsPart: func(key string) bool {
			return slices.Contains([]string{"numbers", "positions", "cell", "pbc"}, key) || slices.Contains(results, key) || slices.Contains(extras, key)
		},
		Convert: readRow,
	})
}

// numbersOf also takes a lone number or truth value.
func numbersOf(value gjson.Result) []float64 {
	switch value.Type {
	case gjson.Number, gjson.True, gjson.False:
		return []float64{value.Float()}
	}
	return jsonio.Numbers(value)
}

func readRow(record gjson.Result, key string) (*atoms.Structure, error) {
	row := record.Map()
	s, err := image{numbersOf(row["numbers"]), numbersOf(row["positions"]), numbersOf(row["cell"]), numbersOf(row["pbc"])}.structure()
	if err != nil {
		return nil, err
	}
	if id, err := strconv.ParseInt(key, 10, 64); err == nil {
		s.SetProperty("id", id)
	}
	for _, name := range slices.Concat(results, extras) {
		values := numbersOf(row[name])
		if values == nil && row[name].Type != gjson.Null {
			return nil, fmt.Errorf("%q is %.40s, where numbers are needed", name, row[name].Raw)
		} else if err := setArray(s, name, values); err != nil {
			return nil, err
		}
	}
	for _, name := range []string{"key_value_pairs", "info", "data"} {
		jsonio.SetProperties(s, row[name])
	}
	if key != "" && s.Property("id") == nil {
		jsonio.SetProperty(s, "name", key)
	}
	return s, nil
}
