package report

// Metrics is the content of metrics.json. Losses and errors are those of the
// test samples. A nil pointer is a figure that the run does not have.
type Metrics struct {
	Method         string   `json:"method"`
	NTrain         int      `json:"n_train"`
	NTest          int      `json:"n_test"`
	NUnlabelled    int      `json:"n_unlabelled"`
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

// TargetErrors are in the user's units, except for LossRegr.
type TargetErrors struct {
	RMSE     float64  `json:"rmse"`
	MAE      float64  `json:"mae"`
	R2       *float64 `json:"r2"`
	Spread   float64  `json:"std"` // of the true values
	LossRegr float64  `json:"loss_regr"`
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
