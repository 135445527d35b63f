// Package report turns a finished Result into files: tables, figures, the
// HTML report and input for other viewers.
package report

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/dataset/sample"
)

// Column holds a value per sample: Numbers (NaN where missing) or Labels.
type Column struct {
	Name    string
	Unit    string
	Numbers []float64
	Labels  []string
}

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

// SweepFit is the fit at one α, with a row per entry of Result.Shown.
type SweepFit struct {
	Alpha     float64
	Map       *mat.Dense
	Predicted *mat.Dense // a column per target, in the user's units; nil without targets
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

// Reference is a subset of the samples of a saved map.
type Reference struct {
	Map     *mat.Dense // nil for ridge and KRR
	Targets []Target   // in the order of Result.Targets
}

// Comparison holds every method's fit on one split.
type Comparison struct {
	Fits       []ComparedFit
	ActiveSets []ActiveSetLoss // sparse KPCovR, by growing size
}

// ComparedFit is one method of a Comparison.
type ComparedFit struct {
	Name   string // such as "sparse KPCovR"
	Result *Result
}

// ActiveSetLoss is the test loss with an active set of some size.
type ActiveSetLoss struct {
	Active int `json:"active"`
	Losses
}
