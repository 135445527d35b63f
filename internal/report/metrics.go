package report

import (
	"encoding/json"
	"math"
)

// Metrics is the content of metrics.json. Losses and errors are those of the
// test samples. A nil pointer is a figure that the run does not have.
type Metrics struct {
	Method         string   `json:"method"`
	NTrain         int      `json:"n_train"`
	NTest          int      `json:"n_test"`
	NUnlabelled    int      `json:"n_unlabelled"`
	NExcluded      int      `json:"n_excluded,omitempty"`
	Folds          int      `json:"folds,omitempty"` // then every labelled sample is both for training and for testing
	NFeatures      int      `json:"n_features"`
	NActive        int      `json:"n_active,omitempty"`
	Alpha          *float64 `json:"alpha"`
	Gamma          *float64 `json:"gamma"`
	Regularization *float64 `json:"regularization"`
	Losses
	LossGram *float64 `json:"loss_gram,omitempty"`
	// VarianceKept is the share of the samples' structural variance that the map reproduces.
	VarianceKept *float64 `json:"variance_kept,omitempty"`

	Targets map[string]TargetErrors `json:"targets"`
	// StructureTargets are the errors of a local-from-global run's structure model.
	StructureTargets map[string]TargetErrors `json:"structure_targets,omitempty"`

	AlphaSweep     []AlphaLoss        `json:"alpha_sweep"`
	ComponentSweep []ComponentLoss    `json:"component_sweep,omitempty"`
	Timings        map[string]float64 `json:"timings"`
}

// Losses are the two terms that KPCovR trades against each other, in scaled units.
type Losses struct {
	Regr *float64 `json:"loss_regr"`
	Proj *float64 `json:"loss_proj"`
	// TargetRegr splits Regr by target name.
	TargetRegr map[string]float64 `json:"loss_regr_by_target,omitempty"`
}

// TargetErrors are in the user's units, except for LossRegr. A class has those
// of Classification in place of the errors of a number.
type TargetErrors struct {
	RMSE     float64  `json:"rmse"`
	MAE      float64  `json:"mae"`
	R2       *float64 `json:"r2"`
	Spread   float64  `json:"std"` // of the true values
	LossRegr float64  `json:"loss_regr"`

	N           int      `json:"n"`
	BaselineMAE *float64 `json:"baseline_mae,omitempty"` // of a model that knows no geometry
	Coverage    *float64 `json:"coverage,omitempty"`     // of the 90% intervals
	MAEPerAtom  *float64 `json:"mae_per_atom,omitempty"`
	RMSEPerAtom *float64 `json:"rmse_per_atom,omitempty"`
	R2OfExcess  *float64 `json:"r2_excess,omitempty"`
	MAESpread   *float64 `json:"mae_spread,omitempty"` // the standard deviation over the folds

	Classification
	Breakdown
}

// Classification is how well a class is predicted.
type Classification struct {
	Accuracy         *float64 `json:"accuracy,omitempty"`
	BaselineAccuracy *float64 `json:"baseline_accuracy,omitempty"`
	Classes          []string `json:"classes,omitempty"`
	// Confusion counts the samples of class i that were taken for class j.
	Confusion [][]int `json:"confusion,omitempty"`
}

// Breakdown has the errors of parts of the samples.
type Breakdown struct {
	ByElement map[string]TargetErrors `json:"by_element,omitempty"`
	ByLabel   map[string]TargetErrors `json:"by_label,omitempty"`
}

// MarshalJSON leaves out the errors that a class does not have, and a loss that is NaN.
func (e TargetErrors) MarshalJSON() ([]byte, error) {
	loss := &e.LossRegr
	if math.IsNaN(e.LossRegr) {
		loss = nil
	}
	if e.Accuracy == nil {
		type plain TargetErrors
		return json.Marshal(struct {
			plain
			LossRegr *float64 `json:"loss_regr,omitempty"`
		}{plain(e), loss})
	}
	return json.Marshal(struct {
		LossRegr *float64 `json:"loss_regr,omitempty"`
		N        int      `json:"n"`
		Classification
		Breakdown
	}{loss, e.N, e.Classification, e.Breakdown})
}

// AlphaLoss is a point of the curve over α.
type AlphaLoss struct {
	Alpha float64 `json:"alpha"`
	Losses
}

// ComponentLoss is a point of the curve over the number of components.
type ComponentLoss struct {
	Components int `json:"components"`
	Losses
}
