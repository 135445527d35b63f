package config

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// check finds the mistakes that involve more than one value. A setting that the
// chosen method merely ignores is none, so that --set can switch methods.
func (l *loader) check(c *Config) {
	l.checkInput(c.Input)
	l.checkTargets(c)
	l.checkSOAP(c.SOAP)
	l.checkModel(c)
	l.checkSplit(c.Split)
	l.checkHull(c)
	l.checkAnnotations(c.Annotations)
	noRepeats(l, "output.write", c.Output.Write)
	if l.filesMustExist {
		l.checkFiles(c)
	}
}

// blame reports a problem where one of the keys was last given.
func (l *loader) blame(keys []string, format string, args ...any) {
	for _, layer := range slices.Backward(l.layers) {
		for _, key := range keys {
			if where, given := layer.origins[key]; given {
				l.problems.add(where, format, args...)
				return
			}
		}
	}
	l.problems.add(l.source, format, args...)
}

func at(keys ...string) []string { return keys }

func noRepeats[T comparable](l *loader, key string, items []T) {
	seen := make(map[T]bool)
	for i, item := range items {
		if seen[item] {
			l.blame(at(itemKey(key, i)), "%s lists %v twice; keep one", key, item)
		}
		seen[item] = true
	}
}

func (l *loader) checkInput(in Input) {
	if len(in.Files) == 0 {
		l.blame(at("input.files"), "input.files is missing or empty; list the structures, as in input: {files: [search.xyz]}")
	}
	noRepeats(l, "input.files", in.Files)
	if _, err := atoms.CellFromNumbers(in.Cell); err != nil {
		l.blame(at("input.cell"), "input.cell %v", err)
	}
	if in.Table.File == "" && in.Table.Sheet != "" {
		l.blame(at("input.table.sheet"), "input.table has a sheet but no file")
	}
	if in.Table.File == "" && in.Table.Key != "" {
		l.blame(at("input.table.key"), "input.table has a key but no file")
	}
}

func (l *loader) checkTargets(c *Config) {
	var names []string
	for i, target := range c.Targets {
		names = append(names, target.Name)
		switch item := itemKey("targets", i); target.Name {
		case "":
			l.blame(at(item), "a target needs a name, as in {name: energy, per_atom: true}")
		case c.Split.Property:
			l.blame(at("split.property", item), "%s is both a target and split.property, whose values are train or test", quoted(target.Name))
		}
		switch item := itemKey("targets", i); {
		case target.Type == Class && (target.Transform != "" || target.PerAtom || target.Extensive.Value || target.Baseline == Elements):
			l.blame(at(item), "the class %s cannot have a transform, per_atom, extensive or a baseline; they are for numbers", quoted(target.Name))
		case target.PerAtom && target.Extensive.Value:
			l.blame(at(item), "%s has both per_atom, which reports it per atom, and extensive, which reports the total; keep one", quoted(target.Name))
		}
	}
	noRepeats(l, "targets", names)
}

func (l *loader) checkSplit(s Split) {
	if s.Folds > 0 && s.Property != "" {
		l.blame(at("split.folds", "split.property"), "split.folds and split.property both divide the samples; keep one")
	}
	if s.Group == "" {
		l.blame(at("split.group"), "split.group must be auto, none, copies, stretches, file or the name of a property")
	}
}

func (l *loader) checkHull(c *Config) {
	isHulled := func(t Target) bool { return t.Name == c.Hull.Target }
	switch {
	case c.Hull.Target == "" && c.Hull.Over != nil:
		l.blame(at("hull.over"), "hull needs a target, as in {target: energy, over: [density]}")
	case c.Hull.Target != "" && !slices.ContainsFunc(c.Targets, isHulled):
		l.blame(at("hull.target"), "hull.target %s is not among the targets; add it there", quoted(c.Hull.Target))
	}
	noRepeats(l, "hull.over", c.Hull.Over)
}

func (l *loader) checkSOAP(s SOAP) {
	if s.Cutoff > 0 && s.Smoothing > s.Cutoff {
		l.blame(at("soap.smoothing", "soap.cutoff"),
			"soap.smoothing (%g) is above soap.cutoff (%g); lower the one or raise the other", s.Smoothing, s.Cutoff)
	}
	if r := s.RadialScaling; r != (RadialScaling{}) && r != AutoScaling && min(r.Rate, r.Scale, r.Exponent) <= 0 {
		l.blame(at("soap.radial_scaling.rate", "soap.radial_scaling.scale", "soap.radial_scaling.exponent"),
			"soap.radial_scaling needs rate, scale and exponent, as in {rate: 1, scale: 2.5, exponent: 4}")
	}
	if s.Select.Count == 0 && s.Select.Method != FPS {
		l.blame(at("soap.select.method"), "soap.select needs a count, as in {count: 200, method: %s}", s.Select.Method)
	}
	noRepeats(l, "soap.species", s.Species)
	noRepeats(l, "soap.centers", s.Centers)
	for i, center := range s.Centers {
		if s.Species != nil && !slices.Contains(s.Species, center) {
			l.blame(at(itemKey("soap.centers", i), "soap.species"), "soap.centers has %s, which soap.species lacks; add it there", center)
		}
	}
}

func (l *loader) checkModel(c *Config) {
	if !c.Model.MakesMap() && len(c.Targets) == 0 {
		l.blame(at("model.method", "targets"), "model.method %s only predicts, so it needs a target; name one, or use kpca or pca", c.Model.Method)
	}
	var elements []atoms.Element
	for i, model := range c.Model.PerElement {
		if elements = append(elements, model.Element); model.Element == 0 {
			l.blame(at(itemKey("model.per_element", i)), "an entry of model.per_element needs an element, as in {element: H, gamma: 0.1}")
		}
	}
	noRepeats(l, "model.per_element", elements)
	switch precomputed := c.Kernel.Type == Precomputed; {
	case precomputed && c.Kernel.File == "":
		l.blame(at("kernel.type", "kernel.file"), "kernel.type precomputed needs kernel.file, a .npy file")
	case !precomputed && c.Kernel.File != "":
		l.blame(at("kernel.file", "kernel.type"), "kernel.file is given, but kernel.type is %s; make it precomputed, or remove the file", c.Kernel.Type)
	case precomputed && !c.Model.UsesKernel():
		l.blame(at("model.method", "kernel.type"), "model.method %s cannot use a precomputed kernel; use kpcovr, kpca or krr", c.Model.Method)
	case precomputed && c.Input.Features != "":
		l.blame(at("input.features", "kernel.type"), "input.features and a precomputed kernel both replace SOAP; keep one")
	}
}

// checkAnnotations also names the dihedrals that have no name.
func (l *loader) checkAnnotations(annotations []Annotation) {
	const dihedral = "dihedral"
	var names []string
	for i := range annotations {
		a, item := &annotations[i], itemKey("annotations", i)
		if a.Name == "" {
			a.Name = dihedral
		}
		if (a.Dihedral != nil || a.Name == dihedral) && (len(a.Dihedral) != 4 || len(slices.Compact(slices.Sorted(slices.Values(a.Dihedral)))) != 4) {
			l.blame(at(item), "a dihedral needs four different atoms, as in {dihedral: [0, 1, 6, 7], name: omega}")
		}
		names = append(names, a.Name)
	}
	noRepeats(l, "annotations", names)
}

func (l *loader) checkFiles(c *Config) {
	for i, path := range c.Input.Files {
		if path != standardInput && !strings.ContainsAny(path, "*?[{") && c.Input.OnError != Skip {
			l.mustExist(itemKey("input.files", i), path)
		}
	}
	l.mustExist("input.table.file", c.Input.Table.File)
	l.mustExist("input.features", c.Input.Features)
	l.mustExist("kernel.file", c.Kernel.File)
}

func (l *loader) mustExist(slot, path string) {
	if _, err := os.Stat(path); path != "" && errors.Is(err, fs.ErrNotExist) {
		var siblings []string
		entries, _ := os.ReadDir(filepath.Dir(path)) // only for a suggestion
		for _, entry := range entries {
			siblings = append(siblings, entry.Name())
		}
		l.blame(at(slot), "%s: no such file or folder%s", path, fault.Suggest(filepath.Base(path), siblings))
	}
}
