// Package figures draws a Result for print, as PNG, SVG and PDF.
package figures

import (
	"fmt"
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

// Write draws the figures of a run, and with animate the α sweep as a GIF too.
// It calls write for one file at a time, with a name such as "map-energy.png".
func Write(r *report.Result, animate bool, write func(name string, data []byte) error) error {
	s := newScene(r)
	if !r.IsAtomMap() { // the paths of all atoms would hide the map
		var err error
		if s.previous, err = s.Previous(); err != nil {
			return err
		}
	}
	figures := s.maps()
	figures = append(figures, s.parities()...)
	figures = append(figures, s.losses()...)
	if err := writeAll(figures, write); err != nil {
		return err
	}
	if !animate || !s.hasSweep() {
		return nil
	}
	data, err := s.animation()
	if err != nil {
		return err
	}
	return write("alpha.gif", data)
}

func writeAll(figures []figure, write func(name string, data []byte) error) error {
	names := fileNames(figures)
	var writing sync.Mutex
	return parallel.Try(len(figures)*len(canvas.Formats), func(_, job int) error {
		i, format := job/len(canvas.Formats), canvas.Formats[job%len(canvas.Formats)]
		surface := format.New(figures[i].size)
		figures[i].draw(newPage(surface, figures[i].size))
		data, err := surface.Encode()
		if err != nil {
			return fmt.Errorf("drawing %s: %w", names[i]+format.Extension, err)
		}
		writing.Lock()
		defer writing.Unlock()
		return write(names[i]+format.Extension, data)
	})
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
