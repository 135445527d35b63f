package reading

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

const (
	// Beyond describedAtoms, only a seeded subset of the structures gets
	// descriptors, and beyond describedRows only the samples that pictures draw.
	describedAtoms = 500_000
	describedRows  = 100_000
	// mostSamples bounds those that rules and drivers are found from.
	mostSamples = 12_000
	// The run's own split serves if each side has fewestPerSide samples, and a
	// tenth of them all.
	fewestPerSide = 50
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
var nameProperties = []string{"name", "run"}

func readInput(f *report.Frame, o Options) (*input, error) {
	in := &input{first: o.Duplicates, names: map[int]string{}}
	wanted := describable(f, o)
	var survey motifs.Survey
	var collector duplicates.Collector
	err := eachWithRows(f, func(index int, s *atoms.Structure, lo, hi int) {
		if o.Duplicates == nil {
			collector.Add(s)
		}
		for _, property := range nameProperties {
			if name, ok := s.Property(property).(string); ok && len(in.names) < describedRows {
				in.names[index] = name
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
				sites = append(sites, atom)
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
	present := slices.Compact(slices.Sorted(slices.Values(elements)))
	var codes [atoms.LastElement + 1]float64
	symbols := make([]string, len(present))
	for k, e := range present {
		codes[e], symbols[k] = float64(k), e.String()
	}
	values := report.Computed(func(row int) float64 { return codes[elements[row]] })
	return report.Column{Role: report.Element, Name: "element", Values: values.Labelled(symbols)}
}

// chooseSamples gathers the samples that findings are made from.
func (r *reader) chooseSamples() {
	chosen := findings.Thinned(findings.Every(len(r.described)), mostSamples, r.Seed)
	r.rows, r.samples = findings.Pick(r.described, chosen), &findings.Samples{}
	for j, values := range r.table.Columns(chosen) {
		r.samples.Descriptors = append(r.samples.Descriptors, findings.Column{Descriptor: r.table.Descriptors[j], Values: values})
	}
	sides := map[sample.Split]int{}
	for _, s := range findings.Pick(r.Samples, r.rows) {
		r.samples.Units = append(r.samples.Units, r.original(s.Structure))
		sides[s.Split]++
	}
	r.samples.HeldOut, r.found.HeldOut = findings.HoldOutHalf(r.samples.Units, r.Seed), "half"
	if train, test := sides[sample.Train], sides[sample.Test]; !r.OutOfFold && min(train, test) >= max(fewestPerSide, (train+test)/10) {
		r.found.HeldOut = "test"
		for i, row := range r.rows {
			if split := r.Samples[row].Split; split != sample.Unlabelled {
				r.samples.HeldOut[i] = split == sample.Test
			}
		}
	}
	r.found.Samples = len(r.rows)
	if axes := r.Columns.Of(report.Axis); len(axes) > 0 {
		place := placeOf(axes, r.elements)
		for _, row := range r.rows {
			x, y, element := place(row)
			if r.place.X, r.place.Y = append(r.place.X, x), append(r.place.Y, y); r.IsAtomMap() {
				r.place.Elements = append(r.place.Elements, element)
			}
		}
	}
}

// placeOf returns the function that findings.Regions.Assign takes.
func placeOf(axes report.Columns, elements []atoms.Element) func(row int) (x, y float64, element int) {
	return func(row int) (x, y float64, element int) {
		if len(axes) > 1 {
			y = axes[1].Number(row)
		}
		if elements != nil {
			element = int(elements[row])
		}
		return axes[0].Number(row), y, element
	}
}

func (r *reader) noteSubsample() {
	all := len(findings.Where(len(r.Samples), r.takesPart))
	if len(r.rows) == all {
		return
	}
	text := fmt.Sprintf("Groups, rules and drivers were found on a random %s of the %s; the groups' sizes and means count them all.",
		style.Count(len(r.rows)), r.counted(all))
	if len(r.described) < all {
		text += fmt.Sprintf(" Only %s have named descriptors.", style.Count(len(r.described)))
	}
	r.sections = append(r.sections, report.Section{
		ID: "subsample", Topic: report.Reading, Title: "What was read", Sentences: []report.Sentence{{Text: text}},
	})
}

func (r *reader) takesPart(row int) bool { return r.Samples[row].Split != sample.Excluded }
