package config

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// featureKeys are those that the search for features chooses.
var featureKeys = []string{"soap.cutoff", "soap.sigma", "soap.radial_scaling", "samples.by_element", "samples.variety"}

// IsHandTuned reports whether the config gives λ as a number, as every one that
// a run wrote does. Keys that it leaves out have their released values.
func (c *Config) IsHandTuned() bool { return !c.Model.Regularization.IsAuto() }

// keepReleased gives the keys that were left out their released values where
// the user has tuned by hand, so that such a config keeps its results.
func (l *loader) keepReleased(c *Config) {
	setsSOAP := c.SOAP.Cutoff > 0 || c.SOAP.Sigma > 0 || c.SOAP.RadialScaling != AutoScaling
	root().eachReleased("", reflect.ValueOf(c).Elem(), func(f *field, slot string, value reflect.Value) {
		isFeature := slices.Contains(featureKeys, slot)
		switch {
		case l.gives(slot):
		case c.IsHandTuned() || isFeature && setsSOAP:
			f.setReleased(value)
		case isFeature:
			c.leftOut = append(c.leftOut, slot)
		}
	})
}

// WithoutFit returns c for a command that fits nothing, and has a row of features
// for each sample. The keys of the features that were left out have their released
// values. With no target either, the split has nothing to protect.
func (c *Config) WithoutFit() *Config {
	fixed := c.Clone()
	root().eachReleased("", reflect.ValueOf(fixed).Elem(), func(f *field, slot string, value reflect.Value) {
		if slices.Contains(c.leftOut, slot) {
			f.setReleased(value)
		}
	})
	if fixed.leftOut, fixed.Kernel.Additive = nil, false; len(c.Targets) == 0 {
		fixed.Split.IsolatedAtoms = ""
		if c.Split.Group == Automatic {
			fixed.Split.Group = None
		}
	}
	return fixed
}

// gives reports whether a key, or one below it, is written out with a value. Of a list, only
// the last source that has it counts.
func (l *loader) gives(slot string) bool {
	list, _, inList := strings.Cut(slot, "[")
	for _, layer := range slices.Backward(l.layers) {
		for key := range layer.origins {
			if key == slot || strings.HasPrefix(key, slot+".") {
				return !layer.empty[key]
			}
		}
		if _, given := layer.origins[list]; inList && given {
			break
		}
	}
	return false
}

// eachReleased visits the keys below f that have a released value.
func (f *field) eachReleased(slot string, v reflect.Value, visit func(f *field, slot string, value reflect.Value)) {
	switch {
	case f.released != "":
		visit(f, slot, v)
	case f.kind == listKind && f.item.kind == mappingKind:
		for i := range v.Len() {
			f.item.eachReleased(itemKey(slot, i), v.Index(i), visit)
		}
	default:
		for _, child := range f.children {
			child.eachReleased(joinKey(slot, child.name), v.Field(child.index), visit)
		}
	}
}

func (f *field) setReleased(dst reflect.Value) {
	scratch := &layer{origins: map[string]string{}, problems: &problems{}}
	scratch.decode(f, f.key, &yaml.Node{Kind: yaml.ScalarNode, Value: f.released}, dst)
}
