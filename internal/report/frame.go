// Package report holds what a run found, as one table of samples (Frame) and
// text about it (Section), and writes the table as CSV and XYZ. Its subpackages
// draw it; publish chooses among them.
package report

import (
	"path/filepath"
	"slices"
	"strconv"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
)

// Frame is all that the writers know of a run. A row is an index into Samples.
type Frame struct {
	Method  string // kpcovr, pcovr, kpca, pca, mds, krr or ridge
	Version string // of the program
	Config  string // the resolved config, as YAML
	Cutoff  float64

	Origins []sample.Origin
	// EachStructure visits the structures in the order of Origins. It may read
	// the input again, so writers keep only the structures that they need.
	EachStructure func(visit func(index int, s *atoms.Structure) error) error

	Samples []sample.Sample // in input order
	// Columns may come in any order of roles; Headed sorts and names them.
	Columns Columns
	// Shown lists, in ascending order, the rows that pictures draw: all of them,
	// or a seeded subset of a very large set.
	Shown []int
	// OutOfFold says that no labelled sample took part in its own prediction.
	OutOfFold bool

	// Sweep holds the fits at α = 0, 0.05, … 1, or nothing. Each map is aligned
	// with its neighbour, and the one nearest to the chosen α with the Frame's.
	Sweep []SweepFit
	// Reference is the saved map that projected samples were placed on; else nil.
	Reference *Reference

	// LocalFromGlobal says that the targets' values are the atoms' contributions.
	LocalFromGlobal bool
	// Structures is the structure model of such a run, with a row per origin.
	// Centres has the contributions of all centres, also of those that
	// samples.limit keeps off the map. Of both, only Samples and Columns count.
	Structures, Centres *Frame

	Metrics  Metrics
	Sections []Section // in reading order
	// Findings marshals to the object of findings.json, which gets Sections too.
	Findings any
	Warnings []string
}

// SweepFit is the fit at one α.
type SweepFit struct {
	Alpha float64
	// Columns are those of the Frame that change with α, under the same keys, with
	// a row per entry of Frame.Shown.
	Columns Columns
}

// Reference is a subset of the samples of a saved map.
type Reference struct {
	Rows    int
	Columns Columns // under the keys of the Frame's
}

// Add appends columns.
func (f *Frame) Add(columns ...Column) { f.Columns = append(f.Columns, columns...) }

// IsAtomMap reports whether the samples are atoms.
func (f *Frame) IsAtomMap() bool { return len(f.Samples) > 0 && f.Samples[0].Atom >= 0 }

// IsProjection reports whether the samples were placed on a saved map.
func (f *Frame) IsProjection() bool {
	return len(f.Samples) > 0 && f.Samples[0].Split == sample.Projected
}

// IsExcluded reports whether a row was kept out of the fit. No picture draws it.
func (f *Frame) IsExcluded(row int) bool { return f.Samples[row].Split == sample.Excluded }

// HeldOut reports whether the predictions for a part of the data test the model.
func (f *Frame) HeldOut(s sample.Split) bool {
	return s == sample.Test || s == sample.Train && f.OutOfFold
}

// splitNames are the words that tables use for the parts of the data.
var splitNames = []string{"train", "test", "unlabelled", "excluded"}

func splitCode(s sample.Split) int {
	switch s {
	case sample.Train:
		return 0
	case sample.Test:
		return 1
	case sample.Excluded:
		return 3
	}
	return 2
}

// SplitName returns the word that tables use for s.
func SplitName(s sample.Split) string { return splitNames[splitCode(s)] }

// SplitColumn returns the column that says which part of the data each sample is in.
func (f *Frame) SplitColumn() Column {
	codes := Computed(func(row int) float64 { return float64(splitCode(f.Samples[row].Split)) })
	return Column{Role: Split, Name: "split", Heading: "split", Description: Split.Description(), Values: codes.Labelled(splitNames)}
}

// StructureFrame returns Structures as a whole Frame, or nil if there is none.
func (f *Frame) StructureFrame() *Frame {
	if f.Structures == nil {
		return nil
	}
	s := &Frame{
		Method: f.Method, Origins: f.Origins, EachStructure: f.EachStructure, OutOfFold: f.OutOfFold,
		Samples: f.Structures.Samples, Columns: f.Structures.Columns, Shown: make([]int, len(f.Structures.Samples)),
	}
	s.Metrics.Targets = f.Metrics.StructureTargets
	for row := range s.Shown {
		s.Shown[row] = row
	}
	return s
}

var methodNames = map[string]string{
	"kpcovr": "KPCovR", "pcovr": "PCovR", "kpca": "KPCA", "pca": "PCA", "mds": "MDS", "krr": "KRR", "ridge": "Ridge",
}

// MethodName returns the method as it is printed.
func (f *Frame) MethodName() string {
	if name, ok := methodNames[f.Method]; ok {
		return name
	}
	return f.Method
}

// AlphaOneName returns the method that the α sweep ends in.
func (f *Frame) AlphaOneName() string {
	if f.Method == "pcovr" {
		return "PCA"
	}
	return "KPCA"
}

// Source names the input in a few words.
func (f *Frame) Source() string {
	files := map[string]bool{}
	for _, o := range f.Origins {
		files[o.File] = true
	}
	switch {
	case len(files) != 1:
		return strconv.Itoa(len(files)) + " files"
	case f.Origins[0].File == "-":
		return "standard input"
	}
	return filepath.Base(f.Origins[0].File)
}

// Foci yields all that the sections point to.
func (f *Frame) Foci(yield func(Focus) bool) {
	var foci []Focus
	for _, s := range f.Sections {
		for _, sentence := range s.Sentences {
			foci = append(foci, sentence.Focus)
		}
		for _, card := range s.Cards {
			foci = append(foci, card.Focus)
		}
		if s.Table != nil {
			for _, row := range s.Table.Rows {
				foci = append(foci, row.Focus)
			}
		}
	}
	slices.Values(foci)(yield)
}

// Cards returns the cards of all sections.
func (f *Frame) Cards() []Card {
	var cards []Card
	for _, s := range f.Sections {
		cards = slices.Concat(cards, s.Cards)
	}
	return cards
}
