package store

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
)

// The structs of this file are format version 1. Users have files in it, and the
// digest of a shard file follows even the order of the fields: never change them.

type map1 struct {
	Program     string     `json:"program"`
	Config      string     `json:"-" npz:"config"`
	Recipe      recipe1    `json:"features"`
	Shape       shape1     `json:"samples"`
	Model       *model1    `json:"model"`
	Novelty     *novelty1  `json:"novelty"`
	Partition   *model1    `json:"partition"`
	Partitioned []int      `json:"partitioned"`
	Reference   reference1 `json:"reference"`
}

type recipe1 struct {
	SOAP     *soap1       `json:"soap"`
	File     *fileLayout1 `json:"file"`
	Selected []int        `json:"-" npz:"selected"`
}

type soap1 struct {
	Cutoff        float64            `json:"cutoff"`
	Sigma         float64            `json:"sigma"`
	Smoothing     float64            `json:"smoothing"`
	CenterWeight  float64            `json:"center_weight"`
	NMax          int                `json:"n_max"`
	LMax          int                `json:"l_max"`
	RadialScaling *radialScaling1    `json:"radial_scaling"`
	Species       []atoms.Element    `json:"species"`
	Centers       []atoms.Element    `json:"centers"`
	Normalize     bool               `json:"normalize"`
	OneSided      bool               `json:"one_sided"`
	ByElement     bool               `json:"by_element"`
	Pairs         [][2]atoms.Element `json:"pairs"`
}

type radialScaling1 struct {
	Rate     float64 `json:"rate"`
	Scale    float64 `json:"scale"`
	Exponent float64 `json:"exponent"`
}

type fileLayout1 struct {
	RowPer  string `json:"row_per"`
	Columns int    `json:"columns"`
	Kernel  bool   `json:"kernel"`
}

type shape1 struct {
	Atoms    bool `json:"atoms"`
	Sum      bool `json:"sum"`
	Additive bool `json:"additive"`
	Merge    bool `json:"merge"`
}

type model1 struct {
	Embedding  *embedding1    `json:"embedding"`
	Weights    *mat.Dense     `json:"-" npz:"weights"`
	Components int            `json:"components"`
	Targets    targetScaling1 `json:"targets"`
}

type embedding1 struct {
	Scaling   scaling1  `json:"scaling"`
	Kernel    kernel1   `json:"kernel"`
	Landmarks *samples1 `json:"landmarks"`
	Mean      []float64 `json:"-" npz:"mean"`
}

type scaling1 struct {
	Mean   []float64 `json:"-" npz:"mean"`
	Factor float64   `json:"factor"`
}

type targetScaling1 struct {
	Mean []float64 `json:"-" npz:"mean"`
	Unit []float64 `json:"-" npz:"unit"`
}

type kernel1 struct {
	Type   string  `json:"type"`
	Gamma  float64 `json:"gamma"`
	Offset float64 `json:"offset"`
	Degree int     `json:"degree"`
}

type samples1 struct {
	X       *mat.Dense `json:"-" npz:"x"`
	Starts  []int      `json:"-" npz:"starts"`
	Weights []float64  `json:"-" npz:"weights"`
	Copies  []float64  `json:"-" npz:"copies"`
}

type novelty1 struct {
	Embedding *embedding1 `json:"embedding"`
	Lambda    float64     `json:"regularization"`
}

type reference1 struct {
	Outputs *mat.Dense `json:"-" npz:"outputs"`
	Y       *mat.Dense `json:"-" npz:"y"`
}

type plan1 struct {
	ID        string      `json:"id"`
	Config    string      `json:"-" npz:"config"`
	Warnings  []string    `json:"-" npz:"warnings"`
	Catalogue *catalogue1 `json:"catalogue"`
	Table     *table1     `json:"table"`
	Recipe    recipe1     `json:"features"`
	Pilot     *pilot1     `json:"pilot"`
	Bounds    []int       `json:"-" npz:"bounds"`
}

type catalogue1 struct {
	Files   []string `json:"-" npz:"files"`
	Entries []entry1 `json:"-" npz:"entries"`
}

type entry1 struct {
	File        int `npz:"file"`
	Frame       int `npz:"frame"`
	Atoms       int `npz:"atoms"`
	Centres     int `npz:"centres"`
	Fingerprint int `npz:"fingerprint"`
}

type table1 struct {
	Samples []sample1  `json:"-" npz:"samples"`
	Y       *mat.Dense `json:"-" npz:"y"`
}

type sample1 struct {
	Structure int   `npz:"structure"`
	Atom      int   `npz:"atom"`
	Split     uint8 `npz:"split"` // 0 train, 1 test, 2 unlabelled; from version 2, 4 excluded
}

type pilot1 struct {
	Space    *space1        `json:"space"`
	Targets  targetScaling1 `json:"targets"`
	Settings settings1      `json:"settings"`
	Novelty  *novelty1      `json:"novelty"`
}

type space1 struct {
	Embedding *embedding1 `json:"embedding"`
	Whitening *mat.Dense  `json:"-" npz:"whitening"`
}

type settings1 struct {
	Alpha      float64 `json:"alpha"`
	Lambda     float64 `json:"regularization"`
	Components int     `json:"components"`
	Sweep      bool    `json:"sweep"`
	Unmixed    bool    `json:"unmixed"`
}

type solved1 struct {
	ID       string     `json:"id"`
	Plan     *plan1     `json:"plan"`
	Solution *solution1 `json:"solution"`
}

type solution1 struct {
	Settings  settings1     `json:"settings"`
	Model     *model1       `json:"model"`
	Fits      []projectors1 `json:"fits"`
	ToBasis   *mat.Dense    `json:"-" npz:"to_basis"`
	Centring  *struct{}     `json:"centring"` // always null: a sharded fit is in feature space
	Whitening *mat.Dense    `json:"-" npz:"whitening"`
	Scale     float64       `json:"scale"`
}

type projectors1 struct {
	Alpha           float64    `json:"alpha"`
	Rank            int        `json:"rank"`
	KernelToLatent  *mat.Dense `json:"-" npz:"kernel_to_latent"`
	LatentToTargets *mat.Dense `json:"-" npz:"latent_to_targets"`
	KernelToOverlap *mat.Dense `json:"-" npz:"kernel_to_overlap"`
	LatentGram      *mat.Dense `json:"-" npz:"latent_gram"`
}

// owner1 says which shard of which plan or solution a file belongs to.
type owner1 struct {
	Of    string `json:"of"`
	Shard int    `json:"shard"`
}

type sumsFile1 struct {
	owner1
	Sums *sums1 `json:"sums"`
}

type sums1 struct {
	Count   int        `json:"count"`
	Rows    []float64  `json:"-" npz:"rows"`
	Scatter *mat.Dense `json:"-" npz:"scatter"`
	Cross   *mat.Dense `json:"-" npz:"cross"`
}

type partFile1 struct {
	owner1
	Placement *placement1 `json:"placement"`
}

type placement1 struct {
	First   int        `json:"first"`
	Outputs *mat.Dense `json:"-" npz:"outputs"`
	Shown   []int      `json:"-" npz:"shown"`
	Z       *mat.Dense `json:"-" npz:"z"`
	Test    moments1   `json:"test"`
}

type moments1 struct {
	Count    int        `json:"count"`
	Variance float64    `json:"variance"`
	Products *mat.Dense `json:"-" npz:"products"`
}
