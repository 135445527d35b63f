package store

import (
	"errors"
	"io"

	"soapmap/internal/features"
	"soapmap/internal/findings"
	"soapmap/internal/fit"
)

const mapKind = "soapmap model"

// Map is the content of model.npz.
type Map struct {
	Program string // the version that wrote it
	Config  string // resolved, as YAML
	*fit.Saved
	Regions findings.Regions // of the map's groups
}

// Write writes the map as an .npz file.
func (m *Map) Write(w io.Writer) error {
	file := &map2{
		map1: map1{
			Program: m.Program, Config: m.Config, Recipe: packRecipe(m.Recipe), Shape: shape1(m.Shape),
			Partitioned: m.Partitioned, Reference: reference1{m.Reference.Outputs, m.Reference.Y},
		},
		Prediction: *packModel(m.Model), PartitionPrediction: packModel(m.Partition),
		ReferenceExcess: m.Reference.Excess, Regions: regions2(m.Regions), Seen: seen2(m.Seen), Variety: (*variety2)(m.Recipe.Variety),
		Blinds: packBlinds(m.Blinds), LabelName: m.LabelName,
	}
	file.Model, file.Novelty = take(&file.Prediction.Predictors[0].Model), take(&file.Prediction.Predictors[0].Novelty)
	if m.Partition != nil {
		file.Partition = take(&file.PartitionPrediction.Predictors[0].Model)
	}
	return write(w, mapKind, Version, file)
}

// ReadMap opens a saved map of any version, and checks that its parts fit each other.
func ReadMap(path string) (*Map, error) {
	file := &map2{}
	version, err := read(path, mapKind, &file.map1, file)
	if err != nil {
		return nil, err
	}
	if version == 1 {
		err = file.upgrade()
	}
	var m *Map
	if err == nil {
		m, err = file.unpack()
	}
	if err != nil {
		return nil, damaged(path, err)
	}
	return m, nil
}

// upgrade completes a map of version 1, which has no intervals and no groups.
func (m *map2) upgrade() error {
	targets, err := targetsOfVersion1(m.Config)
	if m.Prediction = (prediction2{targets, make([]predictor2, 1)}); err != nil || m.Partition == nil {
		return err
	}
	m.PartitionPrediction = &prediction2{Predictors: make([]predictor2, 1)}
	for _, j := range m.Partitioned {
		if j < 0 || j >= len(targets) {
			return errors.New("the structure model does not fit the map")
		}
		m.PartitionPrediction.Targets = append(m.PartitionPrediction.Targets, targets[j])
	}
	return nil
}

func (m *map2) unpack() (_ *Map, err error) {
	saved := &fit.Saved{
		Recipe: m.Recipe.unpack(m.Variety), Shape: features.Shape(m.Shape), Partitioned: m.Partitioned, Seen: fit.Seen(m.Seen),
		Reference: fit.Reference{Outputs: m.Reference.Outputs, Y: m.Reference.Y, Excess: m.ReferenceExcess}, LabelName: m.LabelName,
	}
	if saved.Model, err = m.Prediction.unpack(m.Model, m.Novelty); err != nil {
		return nil, err
	}
	if saved.Partition, err = m.PartitionPrediction.unpack(m.Partition, nil); err != nil {
		return nil, err
	}
	if saved.Blinds, err = unpackBlinds(m.Blinds, saved.Judged().Targets); err != nil {
		return nil, err
	}
	unpacked := &Map{Program: m.Program, Config: m.Config, Saved: saved, Regions: findings.Regions(m.Regions)}
	return unpacked, unpacked.check()
}

// CheckSizes fails if the map that was read from path does not fit the width of
// its features, or the number of its config's targets.
func (m *Map) CheckSizes(path string, width, targets int) error {
	var c checker
	c.require(inputWidth(m.Model.Predictors[0].Embedding) == width, "the features do not fit the model")
	c.require(len(m.Model.Targets) == targets, "the config's targets do not fit the model")
	if c.err != nil {
		return damaged(path, c.err)
	}
	return nil
}
