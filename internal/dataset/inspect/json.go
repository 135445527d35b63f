// Package inspect describes what was read, for people and for scripts.
package inspect

import (
	"bufio"
	"encoding/json"
	"io"
	"iter"
	"math"

	"soapmap/internal/atoms"
)

type frame struct {
	File           string         `json:"file"`
	Frame          int            `json:"frame"`
	Atoms          int            `json:"n_atoms"`
	Formula        string         `json:"formula"`
	Composition    map[string]int `json:"composition"`
	PBC            [3]bool        `json:"pbc"`
	Cell           *[3]atoms.Vec  `json:"cell"`
	Volume         *float64       `json:"volume"`
	Properties     map[string]any `json:"properties"`
	AtomProperties []string       `json:"atom_properties"`
	Warnings       []string       `json:"warnings"`
}

// JSON writes an array with an object per frame, each on a line. After an error
// the array is left open, so that no script takes it for the whole input.
func JSON(w io.Writer, structures iter.Seq2[*atoms.Structure, error]) error {
	out := bufio.NewWriterSize(w, 64<<10)
	opening := "[\n"
	var warnings warner
	for s, err := range structures {
		if err != nil {
			return err
		}
		encoded, err := json.Marshal(describe(s, warnings.of(s)))
		if err != nil {
			return err
		}
		if _, err := out.Write(append([]byte(opening), encoded...)); err != nil {
			return err
		}
		opening = ",\n"
	}
	closing := "\n]\n"
	if opening == "[\n" {
		closing = "[]\n"
	}
	if _, err := out.WriteString(closing); err != nil {
		return err
	}
	return out.Flush()
}

func describe(s *atoms.Structure, warnings []string) frame {
	f := frame{
		File: s.File, Frame: s.Frame, Atoms: s.Len(), Formula: s.Formula(), PBC: s.Cell.Periodic,
		Composition: map[string]int{}, Properties: map[string]any{},
		AtomProperties: []string{}, Warnings: append([]string{}, warnings...),
	}
	for e, count := range s.Composition() {
		f.Composition[e.String()] = count
	}
	if s.Cell.HasVectors() {
		f.Cell = &s.Cell.Vectors
	}
	if volume := s.Cell.Volume(); volume > 0 {
		f.Volume = &volume
	}
	for _, p := range s.Properties {
		f.Properties[p.Name] = finite(p.Value)
	}
	for _, p := range s.AtomProperties {
		f.AtomProperties = append(f.AtomProperties, p.Name)
	}
	return f
}

// finite replaces NaN and infinities, which JSON lacks, by null.
func finite(value any) any {
	switch v := value.(type) {
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil
		}
	case []float64:
		items := make([]any, len(v))
		for i, x := range v {
			items[i] = finite(x)
		}
		return items
	}
	return value
}
