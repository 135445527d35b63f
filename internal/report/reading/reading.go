// Package reading puts a finished map into a chemist's words. It hands the
// columns of a report.Frame to package findings, and adds what comes back to the
// Frame: as columns, as sections, and as the object of findings.json.
package reading

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/findings"
	"soapmap/internal/report"
)

// Options are what Read needs beside the Frame.
type Options struct {
	Seed uint64
	// Atoms counts those of all the structures, to see whether a subsample is needed.
	Atoms int
	// Duplicates is what duplicates.Find gave for the structures. If it is nil, Read asks.
	Duplicates []int
	Hull       Hull
	// Excluded says why samples were kept out of the fit. Outliers are those that
	// the fit found, such as wrong labels.
	Excluded, Outliers []findings.Remark
}

// Hull asks for the lower convex hull of a target, unless Target is empty.
type Hull struct {
	Target string
	Over   []string
	// KPCA returns the first k axes of KPCA, with a row per sample.
	KPCA func(k int) (*mat.Dense, error)
}

// reader is a Frame while it is being read.
type reader struct {
	*report.Frame
	Options
	*input
	headed report.Columns // as they were before the reading

	rows    []int // of the Frame, that findings are made from
	samples *findings.Samples
	place   findings.Map // of rows

	used     map[int]bool // the descriptors that a finding names
	sections []report.Section
	found    Findings
}

// conditionSamples are enough to place the thresholds of Findings.Conditions.
const conditionSamples = 1000

// Read adds the findings to f. It returns the regions of the groups, which give
// new samples theirs.
func Read(f *report.Frame, o Options) (*findings.Regions, error) {
	in, err := readInput(f, o)
	if err != nil {
		return nil, err
	}
	r := &reader{Frame: f, Options: o, input: in, headed: f.Headed(), used: map[int]bool{}, found: newFindings()}
	r.chooseSamples()
	regions := r.readGroups()
	r.readDrivers()
	if len(r.found.Groups) == 0 { // what there is comes before what there is not
		slices.Reverse(r.sections)
	}
	r.readSites()
	if err := r.readHull(); err != nil {
		return nil, err
	}
	r.readDuplicates()
	r.readOutliers()
	r.noteSubsample()
	r.addDescriptors()
	if err := r.markExamples(); err != nil {
		return nil, err
	}
	// A copy lets go of all else that the reader holds.
	found := r.found
	found.descriptors = r.samples.Subset(findings.Thinned(findings.Every(len(r.rows)), conditionSamples, o.Seed)).Descriptors
	f.Sections, f.Findings = append(f.Sections, r.sections...), &found
	return regions, nil
}

// use notes that a finding names a descriptor, and returns the focus that shows it.
func (r *reader) use(descriptor int) report.Focus {
	r.used[descriptor] = true
	name := r.table.Descriptors[descriptor].Name
	return report.Focus{Colour: report.Key{Role: report.Motif, Name: name}, Motifs: []string{name}}
}

// mostColours bounds the descriptors that no finding names but the page offers.
// The plainest come first.
const mostColours = 48

func (r *reader) addDescriptors() {
	all := r.table.Descriptors
	spare := findings.Where(len(all), func(j int) bool { return !r.used[j] && (!all[j].IsElement || !r.IsAtomMap()) })
	// Of the elements of a large set, and their sites, the commonest are the more useful.
	rank := func(j int) int {
		values := r.samples.Descriptors[j].Values
		rare := len(findings.Where(len(values), func(i int) bool { return values[i] > 0 })) < len(values)/20
		return 2*int(all[j].Detail) + either(rare, 3, 0)
	}
	ranks := make([]int, len(all))
	for _, j := range spare {
		ranks[j] = rank(j)
	}
	slices.SortStableFunc(spare, func(a, b int) int { return ranks[a] - ranks[b] })
	spare = spare[:min(len(spare), mostColours)]
	for j, d := range all {
		column := report.Column{Role: report.Descriptor, Name: d.Name, Label: d.Label, Unit: d.Unit, Values: r.descriptor(j)}
		if r.used[j] {
			column.Role = report.Motif
		} else if !slices.Contains(spare, j) {
			continue
		}
		r.Add(column)
	}
	if r.IsAtomMap() {
		r.Add(elementColumn(r.elements))
	}
}

// markExamples lists the atoms that make up the motifs of each card's structure.
func (r *reader) markExamples() error {
	wanted := map[int][]report.Focus{}
	for _, section := range r.sections {
		for _, card := range section.Cards {
			if example := card.Focus.Example; example != nil && !r.IsAtomMap() && card.Focus.Motifs != nil {
				wanted[r.Samples[example.Row].Structure] = append(wanted[r.Samples[example.Row].Structure], card.Focus)
			}
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	return r.EachStructure(func(index int, s *atoms.Structure) error {
		for _, focus := range wanted[index] {
			if g, err := bonds.Find(s); err == nil {
				// A mark on every atom would show nothing.
				if marked := motifs.Mark(g, focus.Motifs[:1])[0]; len(marked) < s.Len() {
					focus.Example.Atoms = marked
				}
			}
		}
		return nil
	})
}
