package store

import (
	"io"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/features"
	"soapmap/internal/kpcovr"
)

const mapKind = "soapmap model"

// Map is the content of model.npz: all that it takes to place new samples.
type Map struct {
	Program string `json:"program"`        // the version that wrote it
	Config  string `json:"-" npz:"config"` // resolved, as YAML

	Recipe  features.Recipe `json:"features"`
	Shape   features.Shape  `json:"samples"`
	Model   *kpcovr.Model   `json:"model"`
	Novelty *kpcovr.Novelty `json:"novelty"`

	// Partition is the structure model of a local-from-global map, and
	// Partitioned lists the targets that it predicts.
	Partition   *kpcovr.Model `json:"partition"`
	Partitioned []int         `json:"partitioned"`

	Reference Reference `json:"reference"`
}

// Reference is a bounded subset of the map's own samples, to draw new ones on.
type Reference struct {
	Outputs *mat.Dense `json:"-" npz:"outputs"` // components, then predictions in the user's units
	Y       *mat.Dense `json:"-" npz:"y"`
}

// Write writes the map as an .npz file.
func (m *Map) Write(w io.Writer) error { return write(w, mapKind, m) }

// ReadMap opens a saved map, and checks that its parts fit each other.
func ReadMap(path string) (*Map, error) {
	m := &Map{}
	if err := read(path, mapKind, m); err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, damaged(path, err)
	}
	return m, nil
}

// CheckSizes fails if the map that was read from path does not fit the width of
// its features, or the number of its config's targets.
func (m *Map) CheckSizes(path string, width, targets int) error {
	var c checker
	c.require(inputWidth(m.Model.Embedding) == width, "the features do not fit the model")
	c.require(len(m.Model.Targets.Mean) == targets, "the config's targets do not fit the model")
	if c.err != nil {
		return damaged(path, c.err)
	}
	return nil
}
