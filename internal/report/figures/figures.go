// Package figures draws a Frame for print, as PNG, SVG and PDF.
package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"gonum.org/v1/plot/vg"

	"soapmap/internal/base/parallel"
	"soapmap/internal/report"
	"soapmap/internal/report/figures/canvas"
)

// figure is a picture that can be drawn any number of times, also at once.
type figure struct {
	name string
	size vg.Point
	draw func(p page)
}

// Output takes what the figures give.
type Output struct {
	// Write is called for one file at a time, with a name such as "map-energy.png".
	Write func(name string, data []byte) error
	Warn  func(format string, args ...any)
}

// Write draws the figures of a run, and with animate the α sweep as a GIF too.
func Write(f *report.Frame, animate bool, to Output) error {
	s := newScene(f)
	if !f.IsAtomMap() { // the paths of all atoms would hide the map
		var err error
		if s.previous, err = s.Previous(); err != nil {
			return err
		}
	}
	figures := slices.Concat(s.maps(), s.parities(""), s.losses())
	if structures := f.StructureFrame(); structures != nil {
		figures = append(figures, newScene(structures).parities("structures-")...)
	}
	findings, err := s.findings()
	if err != nil {
		return err
	}
	if err := writeAll(slices.Concat(figures, findings, sectionFigures(f.Sections)), to); err != nil {
		return err
	}
	if !animate || !s.hasSweep() {
		return nil
	}
	data, err := s.animation()
	if err != nil {
		return err
	}
	return to.Write("alpha.gif", data)
}

func writeAll(figures []figure, to Output) error {
	names := fileNames(figures)
	var writing sync.Mutex
	var misprints []string
	err := parallel.Try(len(figures)*len(canvas.Formats), func(_, job int) error {
		i, format := job/len(canvas.Formats), canvas.Formats[job%len(canvas.Formats)]
		surface := format.New(figures[i].size)
		figures[i].draw(newPage(surface, figures[i].size))
		data, err := surface.Encode()
		if err != nil {
			return fmt.Errorf("drawing %s: %w", names[i]+format.Extension, err)
		}
		writing.Lock()
		defer writing.Unlock()
		misprints = append(misprints, surface.Misprints()...)
		return to.Write(names[i]+format.Extension, data)
	})
	if len(misprints) > 0 {
		to.Warn("the PNG and PDF figures cannot show %s, as no installed font has the characters or their script needs shaping; "+
			"the SVG files have this text. For Chinese, Japanese or Korean, install a font such as Noto Sans CJK", listed(misprints))
	}
	return err
}

// listed quotes the first few of the labels, leaving out those that hold a shorter one.
func listed(labels []string) string {
	const most = 8
	slices.SortFunc(labels, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
	var shortest []string
	for _, label := range labels {
		if !slices.ContainsFunc(shortest, func(part string) bool { return strings.Contains(label, part) }) {
			shortest = append(shortest, label)
		}
	}
	list := `"` + strings.Join(shortest[:min(len(shortest), most)], `", "`) + `"`
	if len(shortest) > most {
		list += fmt.Sprintf(" and %d more", len(shortest)-most)
	}
	return list
}

// fileNames makes names that any file system takes and tells apart, even one
// that ignores letter case.
func fileNames(figures []figure) []string {
	const maxLetters = 60
	names, taken := make([]string, len(figures)), report.Names{}
	for i, f := range figures {
		letters := []rune(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
				return r
			}
			return '_'
		}, f.name))
		name := string(letters[:min(len(letters), maxLetters)])
		folded := strings.ToLower(name)
		names[i] = name + strings.TrimPrefix(taken.Claim(folded), folded)
	}
	return names
}
