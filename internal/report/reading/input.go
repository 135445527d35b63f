package reading

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/report"
)

const (
	// Beyond describedAtoms, only a seeded subset of the structures gets
	// descriptors, and beyond describedRows only the samples that pictures draw.
	describedAtoms = 500_000
	describedRows  = 100_000
)

// input is what the reading takes from the structures, in one pass.
type input struct {
	table     *motifs.Table
	described []int           // the rows of the Frame that the table has, ascending
	elements  []atoms.Element // of each row of an atom map
	first     []int           // of each structure, the first that is the same, or -1
	labels    []label         // the text properties of the described structures
	names     map[int]string  // of the structures that the input names
}

// nameProperties are those that may name a structure.
var nameProperties = []string{"name", "run", "space_group", "spacegroup"}

func readInput(f *report.Frame, o Options) (*input, error) {
	in := &input{first: o.Duplicates, names: map[int]string{}}
	if f.IsAtomMap() {
		in.elements = make([]atoms.Element, 0, len(f.Samples))
	}
	wanted := describable(f, o)
	var survey motifs.Survey
	var collector duplicates.Collector
	err := eachWithRows(f, func(index int, s *atoms.Structure, lo, hi int) {
		if o.Duplicates == nil {
			collector.Add(s)
		}
		for _, property := range nameProperties {
			if name, ok := s.Property(property).(string); ok && len(in.names) < describedRows {
				in.names[index] = strings.TrimPrefix(in.names[index]+", "+name, ", ")
			}
		}
		before := len(in.described)
		var sites []int
		for row := lo; row < hi; row++ {
			atom := f.Samples[row].Atom
			if atom >= 0 {
				in.elements = append(in.elements, s.Elements[atom])
			}
			if !wanted(row) {
				continue
			}
			if in.described = append(in.described, row); atom >= 0 {
				sites = append(sites, int(atom))
			}
		}
		if len(in.described) > before {
			survey.Add(s, sites)
			in.addLabels(index, s)
		}
	})
	if in.table = survey.Finish(); o.Duplicates == nil {
		in.first = collector.Find()
	}
	return in, err
}

// label is a text property of the input, by structure.
type label struct {
	name  string
	texts map[int]string
}

func (in *input) addLabels(index int, s *atoms.Structure) {
	const most = 8
	for _, p := range s.Properties {
		text, ok := p.Value.(string)
		if number, isWhole := p.Value.(int64); isWhole {
			text = strconv.FormatInt(number, 10)
		} else if !ok {
			continue
		}
		if k := slices.IndexFunc(in.labels, func(l label) bool { return l.name == p.Name }); k >= 0 {
			in.labels[k].texts[index] = text
		} else if len(in.labels) < most {
			in.labels = append(in.labels, label{p.Name, map[int]string{index: text}})
		}
	}
}

// eachWithRows visits each structure with the range of its rows.
func eachWithRows(f *report.Frame, visit func(index int, s *atoms.Structure, lo, hi int)) error {
	next := 0
	return f.EachStructure(func(index int, s *atoms.Structure) error {
		lo := next
		for next < len(f.Samples) && f.Samples[next].Structure == index {
			next++
		}
		visit(index, s, lo, next)
		return nil
	})
}

// describable returns the test of whether a row gets descriptors.
func describable(f *report.Frame, o Options) func(row int) bool {
	var structures []int
	candidate := func(row int) bool {
		return f.Samples[row].Split != sample.Excluded && (len(f.Samples) <= describedRows || isShown(f, row))
	}
	for row, s := range f.Samples {
		if (structures == nil || structures[len(structures)-1] != s.Structure) && candidate(row) {
			structures = append(structures, s.Structure)
		}
	}
	if o.Atoms > describedAtoms {
		structures = findings.Thinned(structures, max(1, len(f.Origins)*describedAtoms/o.Atoms), o.Seed)
	}
	chosen := make([]bool, len(f.Origins))
	for _, index := range structures {
		chosen[index] = true
	}
	return func(row int) bool { return chosen[f.Samples[row].Structure] && candidate(row) }
}

func isShown(f *report.Frame, row int) bool {
	_, shown := slices.BinarySearch(f.Shown, row)
	return shown
}

// original returns the first structure that is the same as one, which may be that one.
func (in *input) original(structure int) int {
	if first := in.first[structure]; first >= 0 {
		return first
	}
	return structure
}

// descriptor returns the values of a descriptor by the rows of the Frame.
func (in *input) descriptor(j int) report.Values {
	return report.Computed(func(row int) float64 {
		if row < len(in.described) && in.described[row] == row {
			return in.table.Value(row, j)
		}
		if i, ok := slices.BinarySearch(in.described, row); ok {
			return in.table.Value(i, j)
		}
		return math.NaN()
	})
}

func elementColumn(elements []atoms.Element) report.Column {
	var isPresent [atoms.LastElement + 1]bool
	for _, e := range elements {
		isPresent[e] = true
	}
	var codes [atoms.LastElement + 1]float64
	var symbols []string
	for e := range atoms.LastElement + 1 {
		if isPresent[e] {
			codes[e], symbols = float64(len(symbols)), append(symbols, e.String())
		}
	}
	values := report.Computed(func(row int) float64 { return codes[elements[row]] })
	return report.Column{Role: report.Element, Name: "element", Values: values.Labelled(symbols)}
}
