package config

import (
	"bytes"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"soapmap/internal/atoms"
)

// starterKeys are shown even at their defaults.
var starterKeys = strings.Fields(`input.frames soap.cutoff soap.n_max soap.l_max soap.sigma soap.centers samples.level
	split.test_fraction split.seed kernel.type kernel.gamma model.method model.components model.alpha model.regularization output.dir`)

// Starter returns a commented config for the structures that were read with c.
// It keeps what c sets, fits the rest to them, and runs from any folder.
func Starter(c *Config, structures []*atoms.Structure) []byte {
	s := surveyOf(structures)
	c = c.Clone()
	s.fit(c)
	var text bytes.Buffer
	fmt.Fprintf(&text, "# %s\n", s.summary())
	text.WriteString("# Save this as, say, map.yaml, and start it with `pipeline run map.yaml`.\n# Relative paths start from this file. `pipeline schema` lists every key.\n")
	for _, section := range root().children {
		value := reflect.ValueOf(*c).Field(section.index)
		switch section.key {
		case "targets":
			s.writeTargets(&text, section, value)
		case "hull", "annotations":
			text.WriteString("\n")
			writeKey(&text, "", section, value)
		default:
			writeSection(&text, section, value)
		}
	}
	return text.Bytes()
}

// fit changes only settings that are at their defaults.
func (s *survey) fit(c *Config) {
	if len(c.Targets) == 0 && len(s.candidates) > 0 && s.candidates[0].rank() < unlikely {
		c.Targets = []Target{{Name: s.candidates[0].name}}
	}
	if reflect.DeepEqual(c.Split, defaults().Split) {
		c.Split.Property = s.splitProperty
	}
	if s.structures < 4 && c.Samples.Level == Automatic { // too few to make a map of their own
		c.Samples.Level, c.Split.By = Atom, Sample
	}
	if dir, err := filepath.Abs(defaults().Output.Dir); err == nil && c.Output.Dir == dir {
		c.Output.Dir = defaults().Output.Dir
	}
}

func (s *survey) summary() string {
	kind := fmt.Sprintf("%d periodic", s.periodic)
	if s.structures == 1 {
		return fmt.Sprintf("One structure, with %d atoms of %s.", s.atoms, s.elementList())
	}
	switch s.periodic {
	case 0:
		kind = "none periodic"
	case s.structures:
		kind = "all periodic"
	}
	return fmt.Sprintf("%d structures (%s), with %d atoms of %s.", s.structures, kind, s.atoms, s.elementList())
}

func (s *survey) elementList() string {
	if len(s.elements) > 12 {
		return fmt.Sprintf("%d elements", len(s.elements))
	}
	var symbols []string
	for _, e := range s.elements {
		symbols = append(symbols, e.String())
	}
	return listed(symbols, "and")
}

func (s *survey) writeTargets(text *bytes.Buffer, f *field, targets reflect.Value) {
	const mostShown = 20
	text.WriteString("\n# The properties to predict. With none, the map shows structure alone (KPCA).\ntargets:\n")
	var chosen []string
	for i := range targets.Len() {
		target := targets.Index(i).Interface().(Target)
		chosen = append(chosen, target.Name)
		writeLine(text, "  - "+inline(encodeTarget(f.item, target)), s.describe(target.Name))
	}
	others := slices.DeleteFunc(slices.Clone(s.candidates), func(c *candidate) bool { return slices.Contains(chosen, c.name) })
	for _, c := range others[:min(len(others), mostShown)] {
		writeLine(text, "  # - "+inline(textNode(c.name)), s.describe(c.name))
	}
	if len(others) > mostShown {
		fmt.Fprintf(text, "  # `pipeline inspect` lists %d more.\n", len(others)-mostShown)
	}
	if len(s.candidates) == 0 {
		text.WriteString("  # No numeric property varies in these files. input.table joins those of a CSV file.\n")
	}
}

// encodeTarget gives the name alone of a target that has no settings.
func encodeTarget(f *field, target Target) *yaml.Node {
	if target == (Target{Name: target.Name}) {
		return textNode(target.Name)
	}
	return encode(f, reflect.ValueOf(target))
}

func (s *survey) describe(name string) string {
	i := slices.IndexFunc(s.candidates, func(c *candidate) bool { return c.name == name })
	if i < 0 {
		return ""
	}
	c := s.candidates[i]
	text := fmt.Sprintf("%.4g to %.4g", slices.Min(c.values), slices.Max(c.values))
	switch {
	case c.ofAtoms:
		text += ", a value for each atom"
	case len(c.values) < s.structures:
		text += fmt.Sprintf(", in %d of the structures", len(c.values))
	}
	if c.isExtensive() {
		text += "; it grows with the number of atoms"
	}
	return text
}

func writeSection(text *bytes.Buffer, section *field, values reflect.Value) {
	fmt.Fprintf(text, "\n%s:\n", section.name)
	for _, f := range section.children {
		value := values.Field(f.index)
		if slices.Contains(starterKeys, f.key) || !reflect.DeepEqual(value.Interface(), f.initial.Interface()) {
			writeKey(text, "  ", f, value)
		}
	}
}

func writeKey(text *bytes.Buffer, indent string, f *field, value reflect.Value) {
	comment, node := f.doc, encode(f, value)
	if f.kind == textKind && len(f.choices) > 2 {
		comment = strings.Join(f.choices, " | ")
	}
	switch {
	case f.isPath && f.kind == listKind:
		writeLine(text, indent+f.name+":", comment)
		for _, item := range node.Content {
			writeLine(text, indent+"  - "+inline(item), "")
		}
		return
	case f.isPath && value.Equal(f.initial):
		node = textNode(value.String()) // stays relative
	}
	writeLine(text, indent+f.name+": "+inline(node), comment)
}

func writeLine(text *bytes.Buffer, setting, comment string) {
	const commentColumn = 26
	text.WriteString(setting)
	if comment != "" {
		text.WriteString(strings.Repeat(" ", max(2, commentColumn-utf8.RuneCountInString(setting))) + "# " + comment)
	}
	text.WriteString("\n")
}

// inline writes a node on one line, which YAML does inside brackets.
func inline(node *yaml.Node) string {
	list := marshal(&yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle, Content: []*yaml.Node{node}})
	return string(list[len("[") : len(list)-len("]\n")])
}
