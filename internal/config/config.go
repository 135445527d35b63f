// Package config turns YAML and --set flags into typed, checked settings.
//
// The struct tags are the one description of each key. The loader, the writer
// and the JSON Schema all read them; field.go says what they mean.
package config

import (
	"slices"

	"soapmap/internal/atoms"
)

// Config holds every setting of a run. Its paths are absolute, except for "-".
type Config struct {
	Input       Input        `yaml:"input" doc:"What to read."`
	Targets     []Target     `yaml:"targets" doc:"The properties that the map should predict."`
	SOAP        SOAP         `yaml:"soap" doc:"The descriptor of each atom's surroundings."`
	Samples     Samples      `yaml:"samples" doc:"What a point on the map is."`
	Split       Split        `yaml:"split" doc:"The division into training and test samples."`
	Kernel      Kernel       `yaml:"kernel" doc:"The similarity between samples."`
	Model       Model        `yaml:"model" doc:"The fit."`
	Hull        Hull         `yaml:"hull" zero:"none" short:"target" doc:"The convex hull of a structure search."`
	Annotations []Annotation `yaml:"annotations" doc:"Further columns to colour the map by."`
	Output      Output       `yaml:"output" doc:"What to write."`

	leftOut []string // the keys of the features that are auto only because they are not given
}

// Input says what to read.
type Input struct {
	Files    []string        `yaml:"files" is:"path" doc:"Structure files, globs and folders."`
	Folders  string          `yaml:"folders" released:"version1" enum:"runs version1" doc:"What a folder gives: each run once and all other structure files, or what version 1 took from it."`
	Frames   string          `yaml:"frames" zero:"all" doc:"A Python-style slice of each file's frames, such as ::10."`
	Table    Table           `yaml:"table" zero:"none" short:"file" doc:"A CSV, TSV or .xlsx file of properties."`
	Types    []atoms.Element `yaml:"types" doc:"The elements of numbered atom types, as in a LAMMPS dump."`
	Cell     []float64       `yaml:"cell" zero:"none" doc:"The cell of frames that have none, in Å: three lengths, three lengths and three angles in degrees, or the vectors a, b and c."`
	Disorder string          `yaml:"disorder" enum:"majority error" doc:"What to do with the partly occupied sites of a CIF."`
	OnError  string          `yaml:"on_error" enum:"stop skip" doc:"What to do with an input that cannot be read."`
	Features string          `yaml:"features" is:"path" doc:"A .npy file with a row per structure or atom, used in place of SOAP."`
}

// Table is a file of properties. File is "" if there is none.
type Table struct {
	File  string `yaml:"file" is:"path" doc:"The table's path."`
	Key   string `yaml:"key" doc:"The column that holds file names, or the values of the frame property of the same name."`
	Sheet string `yaml:"sheet" doc:"The sheet of a workbook; by default the first that has a table."`
}

// Target is a property to predict. Transform is "" or Log; an empty Type or
// Baseline is auto.
type Target struct {
	Name      string `yaml:"name" doc:"The property's name, in its own letter case."`
	Transform string `yaml:"transform" zero:"none" enum:"log" doc:"With log, the logarithm is fitted."`
	PerAtom   bool   `yaml:"per_atom" doc:"Divide the value by the number of centres."`
	Unit      string `yaml:"unit" doc:"The unit to show beside the values."`

	Type      string     `yaml:"type" zero:"auto" released:"number" enum:"number class" doc:"Whether the values are numbers or classes. auto takes text for classes."`
	Extensive Auto[bool] `yaml:"extensive" zero:"auto" released:"false" doc:"The value is a total: it is fitted per atom, and reported as the total."`
	Baseline  string     `yaml:"baseline" zero:"auto" released:"none" enum:"none elements" doc:"With elements, a value per element is taken off before the fit."`
}

// SOAP holds the descriptor's settings. Nil Species and Centers mean all, and a
// Cutoff or Sigma of 0 is auto.
type SOAP struct {
	Cutoff        float64         `yaml:"cutoff" zero:"auto" released:"4" above:"0" doc:"The radius of an atom's surroundings, in Å."`
	NMax          int             `yaml:"n_max" min:"1" max:"20" doc:"The number of radial functions."`
	LMax          int             `yaml:"l_max" min:"0" max:"100" doc:"The highest angular degree, inclusive."`
	Sigma         float64         `yaml:"sigma" zero:"auto" released:"0.3" above:"0" doc:"The width of each atom's Gaussian, in Å."`
	Smoothing     float64         `yaml:"smoothing" min:"0" doc:"The width over which neighbours fade out before the cutoff, in Å."`
	CenterWeight  float64         `yaml:"center_weight" min:"0" doc:"The weight of the centre in its own density."`
	RadialScaling RadialScaling   `yaml:"radial_scaling" zero:"auto" released:"none" doc:"Weights a neighbour at distance r by rate / (rate + (r / scale)^exponent)."`
	Species       []atoms.Element `yaml:"species" zero:"all" doc:"The elements that have columns."`
	Centers       []atoms.Element `yaml:"centers" zero:"all" doc:"The elements whose atoms are centres."`
	Normalize     bool            `yaml:"normalize" doc:"Divide each atom's vector by its length."`
	Compression   string          `yaml:"compression" enum:"auto none one_sided" doc:"one_sided makes the width linear in the number of elements; auto uses it past 8."`
	Select        Select          `yaml:"select" zero:"all" short:"count" doc:"Keep only some columns."`
}

// RadialScaling weights neighbours by distance. The zero value is none, and
// AutoScaling is auto.
type RadialScaling struct {
	Rate     float64 `yaml:"rate" above:"0" doc:"The weight is one half where (r / scale)^exponent equals the rate."`
	Scale    float64 `yaml:"scale" above:"0" doc:"The length scale, in Å."`
	Exponent float64 `yaml:"exponent" above:"0" doc:"How fast the weight falls."`
}

// Select keeps some feature columns, or all if Count is 0.
type Select struct {
	Count  int    `yaml:"count" min:"1" doc:"The number of columns to keep."`
	Method string `yaml:"method" enum:"fps cur" doc:"How to choose them."`
}

// Samples says what a point on the map is. A Limit of 0 keeps all.
type Samples struct {
	Level     string        `yaml:"level" enum:"auto structure atom" doc:"auto is atom if every target is a per-atom property, else structure."`
	Pooling   string        `yaml:"pooling" enum:"mean sum" doc:"How a structure combines its centres."`
	ByElement Auto[bool]    `yaml:"by_element" zero:"auto" released:"false" doc:"Give each centre element a block of columns of its own."`
	Variety   Auto[float64] `yaml:"variety" zero:"auto" released:"0" min:"0" max:"10" doc:"The weight of further columns that say how a structure's centres differ from each other; 0 adds none."`
	Limit     int           `yaml:"limit" zero:"all" min:"1" doc:"Keep a seeded random subset of this many samples."`
}

// Split divides the samples into training and test samples.
type Split struct {
	TestFraction float64 `yaml:"test_fraction" min:"0" below:"1" doc:"The share of labelled samples that is held out."`
	Seed         uint64  `yaml:"seed" min:"0" doc:"Seeds every random choice of a run."`
	By           string  `yaml:"by" enum:"structure sample" doc:"With structure, the atoms of one structure stay on one side."`
	Property     string  `yaml:"property" doc:"A property whose values are train or test, used in place of chance."`

	Group         string   `yaml:"group" released:"none" doc:"What stays on one side together: auto, none, copies, stretches, file, or the name of a property."`
	Folds         int      `yaml:"folds" zero:"none" min:"2" max:"100" doc:"Cross-validate with this many folds, in place of one split."`
	Exclude       []string `yaml:"exclude" doc:"Frames to keep out of the fit and its errors, each as FILE:FRAME, or FILE for all of its frames."`
	IsolatedAtoms string   `yaml:"isolated_atoms" released:"keep" enum:"exclude keep" doc:"What to do with frames of one free atom."`
}

// Kernel is the similarity between samples.
type Kernel struct {
	Type        string        `yaml:"type" enum:"rbf linear polynomial precomputed" doc:"The kernel function."`
	Gamma       Auto[float64] `yaml:"gamma" zero:"auto" above:"0" doc:"γ of the RBF and polynomial kernels, on the scaled features."`
	Additive    bool          `yaml:"additive" doc:"Compare structures by the kernel over all pairs of their centres."`
	MergeCopies bool          `yaml:"merge_copies" doc:"In an additive kernel, count the symmetry copies of a site once, with a weight."`
	Degree      int           `yaml:"degree" min:"1" max:"100" doc:"The polynomial kernel's degree."`
	Offset      float64       `yaml:"offset" min:"0" doc:"The polynomial kernel's constant."`
	File        string        `yaml:"file" is:"path" doc:"The precomputed kernel: a square .npy file with a row per sample."`
}

// Model holds the settings of the fit.
type Model struct {
	Method                  string        `yaml:"method" enum:"kpcovr pcovr kpca pca mds krr ridge" doc:"The method. With no target, kpcovr is KPCA and pcovr is PCA."`
	Components              int           `yaml:"components" min:"1" doc:"The number of map axes."`
	Alpha                   Auto[float64] `yaml:"alpha" zero:"auto" min:"0" max:"1" doc:"The mixing α: 0 is regression alone, 1 is structure alone."`
	Sweep                   bool          `yaml:"sweep" doc:"Compute the curve of the losses over α."`
	Regularization          Auto[float64] `yaml:"regularization" zero:"auto" min:"0" doc:"The ridge parameter λ."`
	PartitionRegularization Auto[float64] `yaml:"partition_regularization" zero:"auto" min:"0" doc:"λ of the structure model of a local-from-global map. Left out, it follows regularization."`
	Active                  Active        `yaml:"active" zero:"auto" min:"1" doc:"A number of active samples makes a kernel method sparse; none keeps it full."`
	Selection               string        `yaml:"selection" enum:"fps cur random" doc:"How to choose the active samples."`
	Subsample               Auto[int]     `yaml:"subsample" zero:"auto" min:"2" doc:"The number of training samples on which a sparse or linear fit fixes its scale, active set and auto settings."`

	Predictor  string         `yaml:"predictor" zero:"auto" released:"map" enum:"ridge map" doc:"Whether predictions are the ridge's, or go through the components."`
	PerElement []ElementModel `yaml:"per_element" doc:"The settings of each element's own predictor of a target of atoms."`
}

// ElementModel holds the settings of one element's predictor. What is auto
// here follows the key of the same name that holds for the map.
type ElementModel struct {
	Element        atoms.Element `yaml:"element" doc:"The element whose atoms it predicts."`
	Gamma          Auto[float64] `yaml:"gamma" zero:"auto" above:"0" doc:"Its γ."`
	Regularization Auto[float64] `yaml:"regularization" zero:"auto" min:"0" doc:"Its λ."`
	Active         Auto[int]     `yaml:"active" zero:"auto" min:"1" doc:"Its number of active samples, in a sparse fit."`
}

// Hull asks for the convex hull of a target. Target is "" if there is none.
type Hull struct {
	Target string   `yaml:"target" doc:"The target whose lower hull is taken, such as an energy."`
	Over   []string `yaml:"over" doc:"The coordinates: kpca1, kpca2, …, density, composition, or any columns. Left out, kpca1 and kpca2."`
}

// Annotation is a further column: a dihedral angle if Dihedral is not nil,
// else a built-in annotation or an input property.
type Annotation struct {
	Name     string `yaml:"name" doc:"A built-in annotation, an input property to copy, or the name of a dihedral's column."`
	Dihedral []int  `yaml:"dihedral" min:"0" doc:"The four atoms of a dihedral angle, counted from 0."`
}

// Output says what to write.
type Output struct {
	Dir   string   `yaml:"dir" is:"path" doc:"The folder for the results."`
	Write []string `yaml:"write" enum:"map metrics model report chemiscope figures xyz findings animation" doc:"The results to write."`
}

// Writes reports whether a result is asked for.
func (o Output) Writes(result string) bool { return slices.Contains(o.Write, result) }

func defaults() *Config {
	return &Config{
		Input: Input{Folders: Runs, Disorder: "majority", OnError: "stop"},
		SOAP: SOAP{
			NMax: 6, LMax: 6, Smoothing: 0.5, CenterWeight: 1, RadialScaling: AutoScaling,
			Normalize: true, Compression: Automatic, Select: Select{Method: FPS},
		},
		Samples: Samples{Level: Automatic, Pooling: Mean},
		Split:   Split{TestFraction: 0.5, By: Structure, Group: Automatic, IsolatedAtoms: Exclude},
		Kernel:  Kernel{Type: RBF, MergeCopies: true, Degree: 2, Offset: 1},
		Model:   Model{Method: KPCovR, Components: 2, Sweep: true, Selection: FPS},
		Output: Output{
			Dir:   "out",
			Write: []string{"map", "metrics", "model", "report", "chemiscope", "figures", "xyz", "findings"},
		},
	}
}

// Clone returns a copy that shares nothing with c.
func (c *Config) Clone() *Config {
	clone := *c
	clone.Input.Files = slices.Clone(c.Input.Files)
	clone.Input.Types = slices.Clone(c.Input.Types)
	clone.Input.Cell = slices.Clone(c.Input.Cell)
	clone.Split.Exclude = slices.Clone(c.Split.Exclude)
	clone.Model.PerElement = slices.Clone(c.Model.PerElement)
	clone.Hull.Over = slices.Clone(c.Hull.Over)
	clone.Targets = slices.Clone(c.Targets)
	clone.SOAP.Species = slices.Clone(c.SOAP.Species)
	clone.SOAP.Centers = slices.Clone(c.SOAP.Centers)
	clone.Annotations = slices.Clone(c.Annotations)
	for i, a := range c.Annotations {
		clone.Annotations[i].Dihedral = slices.Clone(a.Dihedral)
	}
	clone.Output.Write = slices.Clone(c.Output.Write)
	return &clone
}
