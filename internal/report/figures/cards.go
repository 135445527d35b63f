package figures

import (
	"errors"
	"image/color"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
	"soapmap/internal/report"
	"soapmap/internal/report/figures/pose"
	"soapmap/internal/report/style"
)

// The sizes of a card. Four of them side by side fill the width of a page.
const (
	cardWidth, pictureHeight     vg.Length = 128, 92
	cardMargin, badgeRadius      vg.Length = 4, 5.2
	titleSize, noteSize, leading vg.Length = 8.5, 7, 8.6

	maxCards = 12
)

// card is a report.Card that is ready to draw.
type card struct {
	report.Card
	point   int // of its example
	badge   string
	colour  color.RGBA
	picture *pose.Picture

	title, rule, facts []string        // in lines
	elements           []atoms.Element // whose colours need a key
}

// cards returns those of the sections. Where they are few, the ends of the map's
// colour scale or of its axes are added.
func (s *scene) cards(in plane) ([]card, error) {
	var cards []card
	add := func(c report.Card) {
		if c.Focus.Example == nil || len(cards) == maxCards {
			return
		}
		point := s.Point(c.Focus.Example.Row)
		if point >= 0 && (c.Focus.Group > 0 || !slices.ContainsFunc(cards, func(other card) bool { return other.point == point })) {
			cards = append(cards, card{Card: c.Short(), point: point})
		}
	}
	all := s.Frame.Cards()
	slices.SortStableFunc(all, func(a, b report.Card) int { return min(b.Focus.Group, 1) - min(a.Focus.Group, 1) })
	for _, c := range all {
		add(c)
	}
	if enough := 4; len(cards) < enough {
		for _, c := range s.extremes() {
			// The end of an axis is often that of the colours too.
			isNear := func(other card) bool { return in.apart(other.point, s.Point(c.Focus.Example.Row)) < 0.2 }
			if len(cards) < enough && !slices.ContainsFunc(cards, isNear) {
				add(c)
			}
		}
	}
	s.caption(cards)
	return cards, s.pose(cards)
}

func (s *scene) extremes() []report.Card {
	columns := s.axes[:2]
	if c := s.FirstColour(); c != nil && !c.IsText() && c.Role != report.Group {
		columns = append(report.Columns{*c}, columns...)
	}
	var cards []report.Card
	for _, c := range columns {
		numbers, nameOnly := s.Numbers(c), c
		nameOnly.Unit = ""
		low, high := style.Extent(numbers)
		for i, x := range []float64{low, high} {
			if point := slices.Index(numbers, x); point >= 0 {
				card := report.Card{Title: []string{"lowest ", "highest "}[i] + s.Caption(nameOnly), Focus: report.Focus{Example: &report.Example{Row: s.Rows[point]}}}
				if c.Role != report.Axis {
					card.Facts = []string{strings.TrimSpace(style.Typeset(s.Digits(c).Format(x)) + " " + c.Unit)}
				}
				card.Facts = append(card.Facts, s.origin(point))
				cards = append(cards, card)
			}
		}
	}
	return cards
}

// origin names a point's structure in as few words as tell it from the others.
func (s *scene) origin(point int) string {
	all := s.Frame.Origins
	own := all[s.Samples[point].Structure]
	frame, file := "frame "+strconv.Itoa(own.Frame), filepath.Join(filepath.Base(filepath.Dir(own.File)), filepath.Base(own.File))
	switch {
	case all[0].File == all[len(all)-1].File:
		return frame
	case own.Frame == 0:
		return file
	}
	return file + ", " + frame
}

var errEnough = errors.New("all structures are read")

// pose reads the examples' structures, and makes their pictures.
func (s *scene) pose(cards []card) error {
	structures, last := map[int]*atoms.Structure{}, 0
	for _, c := range cards {
		index := s.Samples[c.point].Structure
		structures[index], last = nil, max(last, index)
	}
	err := s.Frame.EachStructure(func(index int, structure *atoms.Structure) error {
		if _, wanted := structures[index]; wanted {
			structures[index] = structure
		}
		if index == last {
			return errEnough
		}
		return nil
	})
	if !errors.Is(err, errEnough) && err != nil {
		return err
	}
	parallel.For(len(cards), func(_, i int) {
		c, example := &cards[i], s.Samples[cards[i].point]
		c.picture = pose.Of(structures[example.Structure], int(example.Atom), c.Focus.Example.Atoms, float64((cardWidth-2*cardMargin)/pictureHeight))
		c.elements = unfamiliar(c.picture)
	})
	return nil
}
