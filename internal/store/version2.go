package store

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
)

// The structs of this file are format version 2. Each file holds all that it did
// in version 1, under the same names, and more.

type map2 struct {
	map1
	Prediction          prediction2  `json:"prediction"`
	PartitionPrediction *prediction2 `json:"partition_prediction"`
	ReferenceExcess     *mat.Dense   `json:"-" npz:"reference.excess"`
	Regions             regions2     `json:"groups"`
	Seen                seen2        `json:"seen"`
	Variety             *variety2    `json:"variety,omitempty"`
	Blinds              []blind2     `json:"blind,omitempty"`
	LabelName           string       `json:"-" npz:"label_name"`
}

// blind2 is the model of one target that knows no geometry.
type blind2 struct {
	Parts []target2 `json:"parts"`
}

// variety2 completes the recipe of the features.
type variety2 struct {
	Mean     []float64 `json:"-" npz:"mean"`
	Axes     []float64 `json:"-" npz:"axes"`
	Partners []int     `json:"-" npz:"partners"`
}

type seen2 struct {
	Signatures   []int `json:"-" npz:"signatures"`
	Fingerprints []int `json:"-" npz:"fingerprints"`
}

// prediction2 turns a model's outputs into predictions. The model and the novelty
// of the first predictor are left out where version 1 has a place for them.
type prediction2 struct {
	Targets    []target2    `json:"targets"`
	Predictors []predictor2 `json:"predictors"`
}

type target2 struct {
	Name     string   `json:"-" npz:"name"`
	Unit     string   `json:"-" npz:"unit"`
	Classes  []string `json:"-" npz:"classes"`
	Steps    []step2  `json:"steps"`
	OnlySize int      `json:"only_size"`
}

type step2 struct {
	Kind     string          `json:"kind"`
	Elements []atoms.Element `json:"elements"`
	Numbers  []float64       `json:"-" npz:"numbers"`
}

type predictor2 struct {
	Element     uint8      `json:"atomic_number"` // 0 for all
	Model       *model1    `json:"model"`
	Novelty     *novelty1  `json:"novelty"`
	Shared      []int      `json:"-" npz:"shared"`
	Calibration []float64  `json:"-" npz:"calibration"`
	NoveltyGram *mat.Dense `json:"-" npz:"novelty_gram"` // of a precomputed kernel
}

type regions2 struct {
	X       []float64 `json:"-" npz:"x"`
	Y       []float64 `json:"-" npz:"y"`
	Element []int     `json:"-" npz:"atomic_number"`
	Group   []int     `json:"-" npz:"group"`
	Reach   float64   `json:"reach"`
}

type plan2 struct {
	plan1
	Data    data2     `json:"data"`
	Round   round2    `json:"round"`
	Variety *variety2 `json:"variety,omitempty"`
}

// data2 completes the catalogue and the table.
type data2 struct {
	Entries      []entry2  `json:"-" npz:"entries"`
	Counts       []count2  `json:"-" npz:"compositions"`
	LabelName    string    `json:"-" npz:"label_name"`
	Labels       []string  `json:"-" npz:"labels"`
	Duplicates   []int     `json:"-" npz:"duplicates"`
	Excluded     remarks2  `json:"excluded"`
	Reasons      []string  `json:"-" npz:"reasons"`
	Table        table2    `json:"table"`
	Structures   *table1   `json:"structures"`
	OfStructures table2    `json:"of_structures"`
	Partitioned  []int     `json:"partitioned"`
	Centres      []sample1 `json:"-" npz:"centres"` // if they are not the table's samples
	OfCentres    table2    `json:"of_centres"`
}

type entry2 struct {
	Composition int32 `npz:"composition"`
	Group       int32 `npz:"group"`
	Label       int32 `npz:"label"`
}

type count2 struct {
	Composition int   `npz:"composition"`
	Element     uint8 `npz:"atomic_number"`
	N           int   `npz:"centres"`
}

type remarks2 struct {
	Of    []int    `json:"-" npz:"of"`
	Texts []string `json:"-" npz:"texts"`
}

type table2 struct {
	Elements []int      `json:"-" npz:"atomic_numbers"` // of atoms
	Classes  []classes2 `json:"classes"`
	Folds    []int      `json:"-" npz:"folds"`
	Apart    bool       `json:"apart"`
	Strays   remarks2   `json:"strays"`
}

type classes2 struct {
	Names []string `json:"-" npz:"names"`
}

// round2 completes the pilot, whose first part is that of version 1.
type round2 struct {
	Routes     []route2     `json:"routes"`
	Targets    []target2    `json:"targets"`
	Parts      []pilot2     `json:"parts"`
	Structures *prediction2 `json:"structures"`
	Shares     *shares2     `json:"shares"`
	Folds      *folds2      `json:"folds,omitempty"`
}

type folds2 struct {
	Counts   []int        `json:"counts"`
	LeftOut  int          `json:"left_out"`
	Previous *solution2   `json:"previous"`
	Judged   []outOfFold2 `json:"judged"`
}

type solution2 struct {
	Solution   *solution1  `json:"solution"`
	Prediction prediction2 `json:"prediction"`
	Ridge      bool        `json:"ridge"`
}

type outOfFold2 struct {
	Estimates []float64 `json:"-" npz:"estimates"` // each a value, its bounds and its probability
	Losses    *losses2  `json:"losses"`
}

type losses2 struct {
	Fits   []loss2   `json:"fits"` // the map's, those by α, and those by components
	Alphas int       `json:"alphas"`
	Totals []float64 `json:"-" npz:"totals"` // the variance and loss_gram
	Count  int       `json:"count"`
}

type loss2 struct {
	Regr []float64 `json:"regr"`
	Proj float64   `json:"proj"`
}

type route2 struct {
	Streamed      bool `json:"streamed"`
	Active        int  `json:"active"`
	Subsample     int  `json:"subsample"`
	Tuning        int  `json:"tuning"`
	ByElement     bool `json:"by_element"`
	ElementActive int  `json:"element_active"`
}

type pilot2 struct {
	Element uint8   `json:"atomic_number"`
	Pilot   *pilot1 `json:"pilot"`
	Ridge   bool    `json:"ridge"`
	Shared  []int   `json:"-" npz:"shared"`
	Held    *held2  `json:"held"`
}

type held2 struct {
	Samples *samples1  `json:"samples"`
	Y       *mat.Dense `json:"-" npz:"y"`
	Sizes   []int      `json:"-" npz:"group_sizes"`
}

type shares2 struct {
	Outputs       *mat.Dense `json:"-" npz:"outputs"`
	Novelty       []float64  `json:"-" npz:"novelty"`
	Contributions *mat.Dense `json:"-" npz:"contributions"`
}

type solved2 struct {
	solved1
	Data       data2       `json:"data"`
	Round      round2      `json:"round"`
	Prediction prediction2 `json:"prediction"`
	Variety    *variety2   `json:"variety,omitempty"`
}

type sumsFile2 struct {
	sumsFile1
	OfElements []*sums1 `json:"of_elements"`
	Shares     shares2  `json:"shares"`
	Fold       *fold2   `json:"fold,omitempty"`
}

// fold2 is one shard's places in a fold.
type fold2 struct {
	Placement *placement1 `json:"placement"`
	Novelty   []float64   `json:"-" npz:"novelty"`
}

type partFile2 struct {
	partFile1
	Novelty []float64 `json:"-" npz:"novelty"`
}
