package workflow

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/report/publish"
	"soapmap/internal/store"
)

// readModel opens a saved map, or the one in a run's folder.
func readModel(path string) (*store.Map, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, publish.ModelFile)
	}
	saved, err := store.ReadMap(path)
	if err != nil && filepath.Ext(path) != ".npz" {
		return nil, fmt.Errorf("%w; the model is the %s that a run wrote", err, publish.ModelFile)
	}
	return saved, err
}

// checkSets refuses changes to the settings that a stored file has fixed.
func checkSets(sets []string, owner string, open ...string) error {
	for _, set := range sets {
		key, _, _ := strings.Cut(set, "=")
		if !slices.ContainsFunc(open, func(name string) bool { return key == name || strings.HasPrefix(key, name+".") }) {
			return fault.Input("--set %s: only %s can be set here, as %s fixes the rest", set, strings.Join(open, ", "), owner)
		}
	}
	return nil
}

// modelConfig returns a saved map's config for other files.
func modelConfig(saved *store.Map, files, sets []string, table string) (*config.Config, error) {
	trained, err := config.Parse([]byte(saved.Config), nil)
	if err != nil {
		return nil, err
	}
	if err := checkSets(sets, "the model", "input", "kernel.file", "annotations", "output"); err != nil {
		return nil, err
	}
	kernelGiven := slices.ContainsFunc(sets, func(set string) bool { return strings.HasPrefix(set, "kernel.file=") })
	if trained.Kernel.File != "" && !kernelGiven {
		return nil, fault.Input("the model has a precomputed kernel; give the one between these samples (rows) and those of the fit (columns) " +
			"with --set kernel.file=FILE.npy")
	}
	given, err := config.FromFlags(files, nil, table, nil)
	if err != nil {
		return nil, err
	}
	trained.Input.Files, trained.Input.Table, trained.Input.Frames, trained.Input.Features = given.Input.Files, given.Input.Table, "", ""
	trained.Input.OnError, trained.Input.Folders, trained.Output = given.Input.OnError, given.Input.Folders, given.Output
	trained.Split.Exclude = nil // which names frames of the fit's input
	c, err := config.Parse(trained.YAML(), sets)
	if err == nil && (saved.Recipe.File != nil) != (c.FeatureFile() != "") {
		if saved.Recipe.File == nil {
			return nil, fault.Input("the model was fitted on SOAP, and cannot use input.features")
		}
		return nil, fault.Input("the model was fitted on features from a file; give those of these structures with --set input.features=FILE.npy")
	}
	return c, err
}
