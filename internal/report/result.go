package report

import (
	"io"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
)

// Target holds a property and its prediction per sample, in the user's units.
type Target struct {
	Name      string
	Unit      string    // "" if unknown
	Log       bool      // the model was fitted to the logarithm
	Values    []float64 // NaN where unknown
	Predicted []float64
}

// Result is all that the writers need to know of a run.
type Result struct {
	Method          string // kpcovr, pcovr, kpca, pca, mds, krr or ridge
	Version         string // of the program
	Config          string // the resolved config, as YAML
	Cutoff          float64
	LocalFromGlobal bool // Targets hold the atoms' contributions
	Warnings        []string

	Origins []sample.Origin
	// EachStructure visits the structures in the order of Origins. It may read
	// the input again, so writers keep only the structures that they need.
	EachStructure func(visit func(index int, s *atoms.Structure) error) error

	Samples     []sample.Sample // in input order
	Map         *mat.Dense      // samples × components; nil for ridge and KRR
	Targets     []Target
	Annotations []Column
	Novelty     []float64 // only for projected samples; else nil

	// Shown lists, in ascending order, the samples that pictures draw: all of
	// them, or a seeded subset of a very large set.
	Shown []int
	// Sweep holds the fits at α = 0, 0.05, … 1, or nothing. Each map is aligned
	// with its neighbour, and the one nearest to the chosen α with Map.
	Sweep []SweepFit

	Metrics Metrics
	// Structures is the structure model of a local-from-global run; else nil.
	Structures *StructureFit
	// Reference is the saved map that projected samples were placed on; else nil.
	Reference *Reference
}

// StructureFit holds a value per entry of Result.Origins.
type StructureFit struct {
	Splits  []sample.Split
	Targets []Target

	// Centres lists all the centres in input order, also those that samples.limit
	// keeps off the map, and Contributions has a row for each and a column per
	// target. Without them the page colours only the atoms that are on the map.
	Centres       []sample.Sample
	Contributions *mat.Dense
}

// Frame returns r as a Frame. It shares r's values.
func (r *Result) Frame() *Frame {
	f := &Frame{
		Method: r.Method, Version: r.Version, Config: r.Config, Cutoff: r.Cutoff, LocalFromGlobal: r.LocalFromGlobal,
		Warnings: r.Warnings, Origins: r.Origins, EachStructure: r.EachStructure, Samples: r.Samples, Shown: r.Shown,
		Metrics: r.Metrics, Columns: append(Axes(r.Map), targetColumns(r.Targets)...),
	}
	for _, c := range r.Annotations {
		switch c.Role = Annotation; {
		case c.Labels != nil:
			c.Values = Texts(c.Labels)
		case c.Numbers != nil:
			c.Values = Numbers(c.Numbers)
		}
		f.Add(c)
	}
	if r.Novelty != nil {
		f.Add(Column{Role: Novelty, Name: "novelty", Values: Numbers(r.Novelty)})
	}
	for _, fit := range r.Sweep {
		fit.Columns = Axes(fit.Map)
		for j, t := range r.Targets {
			fit.Columns = append(fit.Columns, Column{Role: Prediction, Name: t.Name, Values: MatrixColumn(fit.Predicted, j)})
		}
		f.Sweep = append(f.Sweep, fit)
	}
	if old := r.Reference; old != nil {
		f.Reference = &Reference{Columns: append(Axes(old.Map), targetColumns(old.Targets)...)}
		if old.Map != nil {
			f.Reference.Rows = old.Map.RawMatrix().Rows
		} else {
			f.Reference.Rows = len(old.Targets[0].Values)
		}
	}
	if fit := r.Structures; fit != nil {
		f.Structures = &Frame{Columns: targetColumns(fit.Targets)}
		for i, split := range fit.Splits {
			f.Structures.Samples = append(f.Structures.Samples, sample.Sample{Structure: i, Atom: -1, Split: split})
		}
		if fit.Contributions != nil {
			f.Centres = &Frame{Samples: fit.Centres}
			for j, t := range r.Targets {
				f.Centres.Add(Column{Role: Value, Name: t.Name, Unit: t.Unit, Values: MatrixColumn(fit.Contributions, j)})
			}
		}
	}
	return f
}

func targetColumns(targets []Target) (columns Columns) {
	for _, t := range targets {
		columns = append(columns,
			Column{Role: Value, Name: t.Name, Unit: t.Unit, Log: t.Log, Values: Numbers(t.Values)},
			Column{Role: Prediction, Name: t.Name, Unit: t.Unit, Log: t.Log, Values: Numbers(t.Predicted)})
	}
	return columns
}

// WriteMap is Frame.WriteMap.
func WriteMap(w io.Writer, r *Result) error { return r.Frame().WriteMap(w) }

// WriteMapRows is Frame.WriteMapRows.
func WriteMapRows(w io.Writer, r *Result) error { return r.Frame().WriteMapRows(w) }

// WriteSamples is Frame.WriteSamples.
func WriteSamples(w io.Writer, r *Result) error { return r.Frame().WriteSamples(w) }

// WriteXYZ is Frame.WriteXYZ.
func WriteXYZ(w io.Writer, r *Result) error { return r.Frame().WriteXYZ(w) }

// WithFrames gives a Frame to each fit that has a Result.
func (c *Comparison) WithFrames() *Comparison {
	framed := &Comparison{ActiveSets: c.ActiveSets}
	for _, fit := range c.Fits {
		framed.Fits = append(framed.Fits, ComparedFit{Name: fit.Name, Frame: fit.Result.Frame()})
	}
	return framed
}

// WriteComparisonTable is Comparison.WriteTable.
func WriteComparisonTable(w io.Writer, c *Comparison) error { return c.WithFrames().WriteTable(w) }

// WriteComparisonCSV is Comparison.WriteCSV.
func WriteComparisonCSV(w io.Writer, c *Comparison) error { return c.WithFrames().WriteCSV(w) }

// WriteComparisonJSON is Comparison.WriteJSON.
func WriteComparisonJSON(w io.Writer, c *Comparison) error { return c.WithFrames().WriteJSON(w) }
