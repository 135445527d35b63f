package figures

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/figures/pose"
	"soapmap/internal/report/style"
)

// caption gives a group's card its number and colour, and breaks each card's text into lines.
func (s *scene) caption(cards []card) {
	var groups style.Colouring
	// On a map of classes, the groups' colours would be taken for theirs.
	if columns := s.Columns.Of(report.Group); len(columns) > 0 && (len(s.targets) == 0 || !s.targets[0].IsText()) {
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

// unfamiliar returns the elements of a picture, unless there is only one, or every chemist knows their colours.
func unfamiliar(picture *pose.Picture) []atoms.Element {
	const most = 6
	var elements []atoms.Element
	for _, ball := range picture.Balls {
		if !slices.Contains(elements, ball.Element) {
			elements = append(elements, ball.Element)
		}
	}
	if len(elements) == 1 || !slices.ContainsFunc(elements, func(e atoms.Element) bool { return !slices.Contains([]string{"H", "C", "N", "O"}, e.String()) }) {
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
