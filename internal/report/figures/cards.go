package figures

import (
	"errors"
	"image/color"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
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

// cards returns those of the sections. Without groups, the ends of the map's
// colour scale or of its axes show what it is about.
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
	if len(all) == 0 || all[0].Focus.Group == 0 {
		const enough = 4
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

// caption gives a group's card its number and colour, and breaks each card's text into lines.
func (s *scene) caption(cards []card) {
	var groups style.Colouring
	if columns := s.Columns.Of(report.Group); len(columns) > 0 {
		groups = s.Colouring(columns[0])
	}
	const width = cardWidth - 2*cardMargin - 2*badgeRadius - 3
	for i := range cards {
		c := &cards[i]
		if c.colour = colors.Muted; c.Focus.Group > 0 {
			c.badge = strconv.Itoa(c.Focus.Group)
		}
		if colour := groups.Of(float64(c.Focus.Group)); groups.Classes != nil && colour != colors.Missing {
			c.colour = colour
		}
		c.title = wrap(c.Title, titleSize, width, 3)
		c.rule = wrap(c.Text, noteSize, width, 4)
		for _, fact := range c.Facts {
			c.facts = append(c.facts, wrap(fact, noteSize, width, 2)...)
		}
	}
}

// wrap breaks words into at most so many lines. The last is shortened to fit.
func wrap(words string, size, width vg.Length, most int) []string {
	var lines []string
	for _, word := range strings.Fields(words) {
		if n := len(lines); n == most || n > 0 && widthOf(lines[n-1]+" "+word, size) <= width {
			lines[n-1] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = shorten(lines[i], size, width)
	}
	return lines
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
	return parallel.Try(len(cards), func(_, i int) (err error) {
		c, example := &cards[i], s.Samples[cards[i].point]
		c.picture, err = pose.Of(structures[example.Structure], example.Atom, c.Focus.Example.Atoms, float64((cardWidth-2*cardMargin)/pictureHeight))
		c.elements = unfamiliar(c.picture)
		return err
	})
}

// unfamiliar returns the elements of a picture, unless every chemist knows all their colours.
func unfamiliar(picture *pose.Picture) []atoms.Element {
	const most = 6
	var elements []atoms.Element
	for _, ball := range picture.Balls {
		if !slices.Contains(elements, ball.Element) {
			elements = append(elements, ball.Element)
		}
	}
	if !slices.ContainsFunc(elements, func(e atoms.Element) bool { return !slices.Contains([]string{"H", "C", "N", "O"}, e.String()) }) {
		return nil
	}
	slices.SortFunc(elements, func(a, b atoms.Element) int { return int(b) - int(a) })
	return elements[:min(len(elements), most)]
}

func (c card) captionHeight() vg.Length {
	return (titleSize+1.5)*vg.Length(max(1, len(c.title))) + leading*vg.Length(len(c.rule)+len(c.facts)+min(len(c.elements), 1)) + 4
}

// drawCaption writes down from a top left corner.
func (c card) drawCaption(p page, corner vg.Point) {
	at := corner.Add(point(2*badgeRadius+3, -7))
	c.drawBadge(p, point(corner.X+badgeRadius, at.Y))
	for _, line := range c.title {
		p.text(line, titleSize, text.XLeft, at)
		at.Y -= titleSize + 1.5
	}
	for i, line := range slices.Concat(c.rule, c.facts) {
		ink := colors.Ink
		if i >= len(c.rule) {
			ink = colors.Muted
		}
		p.textIn(ink, line, noteSize, text.XLeft, at)
		at.Y -= leading
	}
	for _, e := range c.elements {
		p.dot(darker(colors.Element(e)), 2.2+rim, at.Add(point(2.5, 0)))
		p.dot(colors.Element(e), 2.2, at.Add(point(2.5, 0)))
		p.textIn(colors.Muted, e.String(), noteSize, text.XLeft, at.Add(point(6, 0)))
		at.X += widthOf(e.String(), noteSize) + 9
	}
}

func (c card) drawBadge(p page, at vg.Point) {
	p.dot(colors.Paper, badgeRadius+0.7, at)
	p.dot(c.colour, badgeRadius, at)
	p.textIn(colors.Paper, c.badge, 7.5, text.XCenter, at)
}
