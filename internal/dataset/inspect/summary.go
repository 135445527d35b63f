package inspect

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"soapmap/internal/atoms"
)

const mostWarnings = 20

// Summary writes an overview of all frames: sizes, elements, cells, properties
// and warnings. It writes nothing if there is an error.
func Summary(w io.Writer, structures iter.Seq2[*atoms.Structure, error]) error {
	sum := summary{files: map[string]bool{}, elements: map[atoms.Element]int{}, warned: map[string]*warning{}}
	for s, err := range structures {
		if err != nil {
			return err
		}
		sum.add(s)
	}
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, strings.Join(sum.lines(), "\n")+"\n"); err != nil {
		return err
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := text.WriteTo(w)
	return err
}

type summary struct {
	files          map[string]bool
	frames, atoms  int
	formula        string // of the first frame
	sizes, volumes interval
	elements       map[atoms.Element]int
	byPeriodicAxes [4]int
	properties     tallies
	atomProperties tallies
	warner         warner
	warnings       []*warning
	warned         map[string]*warning
}

type warning struct {
	where, text string
	frames      int
}

func (sum *summary) add(s *atoms.Structure) {
	if sum.frames == 0 {
		sum.formula = s.Formula()
	}
	sum.files[s.File] = true
	sum.frames++
	sum.atoms += s.Len()
	sum.sizes.add(float64(s.Len()))
	for e, count := range s.Composition() {
		sum.elements[e] += count
	}
	axes := 0
	for _, periodic := range s.Cell.Periodic {
		if periodic {
			axes++
		}
	}
	if sum.byPeriodicAxes[axes]++; axes == 3 {
		sum.volumes.add(s.Cell.Volume() / float64(s.Len()))
	}
	for _, p := range s.Properties {
		sum.properties.of(p.Name).addValue(p.Value)
	}
	for _, p := range s.AtomProperties {
		sum.atomProperties.of(p.Name).addColumn(p)
	}
	for _, text := range sum.warner.of(s) {
		if sum.warned[text] == nil {
			sum.warned[text] = &warning{where: s.Where(), text: text}
			sum.warnings = append(sum.warnings, sum.warned[text])
		}
		sum.warned[text].frames++
	}
}

// lines returns the text, with tabs between columns.
func (sum *summary) lines() []string {
	lines := []string{fmt.Sprintf("Frames\t%d in %s", sum.frames, plural(len(sum.files), "file"))}
	switch sum.frames {
	case 0:
		return lines
	case 1:
		lines = append(lines, fmt.Sprintf("Atoms\t%d (%s)", sum.atoms, sum.formula))
	default:
		lines = append(lines, fmt.Sprintf("Atoms\t%d, %v per frame", sum.atoms, sum.sizes))
	}
	var elements, cells []string
	for _, e := range slices.Sorted(maps.Keys(sum.elements)) {
		elements = append(elements, fmt.Sprintf("%v %d", e, sum.elements[e]))
	}
	for axes, kind := range slices.Backward([]string{"not periodic", "periodic along one axis", "periodic along two axes", "periodic"}) {
		if count := sum.byPeriodicAxes[axes]; count > 0 {
			cells = append(cells, fmt.Sprintf("%d %s", count, kind))
		}
	}
	label := "Elements"
	for row := range slices.Chunk(elements, 8) {
		lines, label = append(lines, label+"\t"+strings.Join(row, ", ")), ""
	}
	lines = append(lines, "Cells\t"+strings.Join(cells, ", "))
	if sum.volumes.count > 0 {
		lines = append(lines, fmt.Sprintf("Volume\t%v Å³ per atom", sum.volumes))
	}
	lines = append(lines, sum.properties.lines("Properties", sum.frames)...)
	lines = append(lines, sum.atomProperties.lines("Per-atom properties", sum.frames)...)
	return append(lines, sum.warningLines()...)
}

func (sum *summary) warningLines() []string {
	if len(sum.warnings) == 0 {
		return nil
	}
	lines := []string{"", "Warnings"}
	for i, w := range sum.warnings {
		if i == mostWarnings {
			return append(lines, fmt.Sprintf("  and %d more, which --json lists", len(sum.warnings)-i))
		}
		line := fmt.Sprintf("  %s: %s", w.where, w.text)
		if w.frames > 1 {
			line += fmt.Sprintf(" (and in %s)", plural(w.frames-1, "more frame"))
		}
		lines = append(lines, printable(line))
	}
	return lines
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
