package figures

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/view"
)

// colouring gives each row a colour, and explains them in a legend.
type colouring interface {
	of(row int) color.RGBA
	legendWidth() vg.Length
	// legend draws to the right of a panel's box.
	legend(p page, beside vg.Rectangle)
}

const legendGap vg.Length = 10

func colourBy(c report.Column, log bool) colouring {
	if c.Labels != nil {
		return newCategories(c)
	}
	if labels := fewWholeNumbers(c.Numbers); labels != nil {
		return newCategories(report.Column{Name: view.Label(c.Name, c.Unit), Labels: labels})
	}
	return newGradient(c, log)
}

// fewWholeNumbers returns labels for counts such as coordination numbers, else nil.
func fewWholeNumbers(values []float64) []string {
	const few = 6
	if low, high := view.Extent(values); high-low >= few {
		return nil
	}
	labels := make([]string, len(values))
	for i, x := range values {
		if !view.IsFinite(x) {
			continue
		}
		if x != math.Round(x) {
			return nil
		}
		labels[i] = strconv.FormatFloat(x, 'f', 0, 64)
	}
	return labels
}

type plain color.RGBA

func (c plain) of(int) color.RGBA       { return color.RGBA(c) }
func (plain) legendWidth() vg.Length    { return 0 }
func (plain) legend(page, vg.Rectangle) {}

// gradient colours by a number. A few outliers do not stretch its scale: they
// take the colours of its ends, which the bar then draws pointed.
type gradient struct {
	values       []float64
	scale        axis
	below, above bool
}

const (
	outlierShare           = 0.005
	barWidth     vg.Length = 9
)

func newGradient(c report.Column, log bool) gradient {
	sorted := slices.DeleteFunc(slices.Clone(c.Numbers), func(x float64) bool { return !view.IsFinite(x) })
	slices.Sort(sorted)
	least, greatest := view.Extent(sorted)
	low, high := least, greatest
	if skip := int(outlierShare * float64(len(sorted))); skip > 0 && sorted[skip] < sorted[len(sorted)-1-skip] {
		low, high = sorted[skip], sorted[len(sorted)-1-skip]
	}
	// An end that is not far out stays on the scale.
	slack := 0.1 * (high - low)
	if low-least < slack && !log {
		low = least
	}
	if greatest-high < slack {
		high = greatest
	}
	return gradient{c.Numbers, between(view.Label(c.Name, c.Unit), log, low, high), least < low, greatest > high}
}

func (g gradient) of(row int) color.RGBA {
	if !view.IsFinite(g.values[row]) {
		return colors.Missing
	}
	return colors.Sequential.At(g.scale.fraction(g.values[row]))
}

func (g gradient) legendWidth() vg.Length {
	return barWidth + widest(g.scale.marks(chartHeight, true)) + 26
}

func (g gradient) legend(p page, beside vg.Rectangle) {
	const bands, tip = 64, 6
	left, bottom, top := beside.Max.X+legendGap, beside.Min.Y, beside.Max.Y
	if view.Known(g.values) < len(g.values) {
		p.dot(colors.Missing, 3, point(left+barWidth/2, bottom+3))
		p.text("no value", smallSize, text.XLeft, point(left+barWidth+3, bottom+3))
		bottom += 16
	}
	if g.below {
		bottom += tip
		p.FillPolygon(colors.Sequential.At(0), []vg.Point{point(left, bottom+0.2), point(left+barWidth, bottom+0.2), point(left+barWidth/2, bottom-tip)})
	}
	if g.above {
		top -= tip
		p.FillPolygon(colors.Sequential.At(1), []vg.Point{point(left, top-0.2), point(left+barWidth, top-0.2), point(left+barWidth/2, top+tip)})
	}
	height := top - bottom
	for band := range bands {
		// Bands overlap, or viewers show seams between them.
		y := height * vg.Length(band) / bands
		p.fill(colors.Sequential.At((float64(band)+0.5)/bands), rectangle(left, bottom+y, barWidth, min(2*height/bands, height-y)))
	}
	ticks := g.scale.marks(height, true)
	for _, tick := range ticks {
		at := point(left+barWidth, bottom+height*vg.Length(g.scale.fraction(tick.Value)))
		p.line(colors.Ink, hairline, at, at.Add(point(2.5, 0)))
		p.text(tick.Label, smallSize, text.XLeft, at.Add(point(4.5, 0)))
	}
	p.upright(shorten(g.scale.label, labelSize, beside.Size().Y), labelSize, point(left+barWidth+widest(ticks)+15, (bottom+top)/2))
}

// categories colours by a label. If there are more labels than colours, the
// rarest share one.
type categories struct {
	title   string
	codes   []int
	colours []color.RGBA // by code
	keys    []key
}

type key struct {
	label  string
	colour color.RGBA
}

const maxKeyWidth vg.Length = 100

func newCategories(c report.Column) categories {
	names, codes := view.Categories(c.Labels)
	counts := make([]int, len(names))
	for _, code := range codes {
		if code >= 0 {
			counts[code]++
		}
	}
	common := view.Spaced(len(names), len(names))
	slices.SortStableFunc(common, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
	common = common[:min(len(common), len(colors.Categories))]
	slices.Sort(common)
	all := categories{title: shorten(c.Name, labelSize, maxKeyWidth), codes: codes, colours: slices.Repeat([]color.RGBA{colors.Missing}, len(names))}
	for i, code := range common {
		all.colours[code] = colors.Categories[i]
		all.keys = append(all.keys, key{shorten(names[code], smallSize, maxKeyWidth-10), colors.Categories[i]})
	}
	if rest := len(names) - len(common); rest > 0 {
		all.keys = append(all.keys, key{strconv.Itoa(rest) + " more", colors.Missing})
	} else if slices.Contains(codes, -1) {
		all.keys = append(all.keys, key{"no value", colors.Missing})
	}
	return all
}

func (c categories) of(row int) color.RGBA {
	if c.codes[row] < 0 {
		return colors.Missing
	}
	return c.colours[c.codes[row]]
}

func (c categories) legendWidth() vg.Length {
	return max(lettering(labelSize, text.XLeft).Width(c.title)+6, keysWidth(c.keys))
}

func (c categories) legend(p page, beside vg.Rectangle) {
	corner := beside.Max.Add(point(legendGap, -5))
	p.text(c.title, labelSize, text.XLeft, corner)
	for i, k := range c.keys {
		at := corner.Add(point(3, -3-lineHeight*vg.Length(i+1)))
		p.dot(k.colour, 3, at)
		p.text(k.label, smallSize, text.XLeft, at.Add(point(7, 0)))
	}
}

func keysWidth(keys []key) vg.Length {
	width := vg.Length(0)
	for _, k := range keys {
		width = max(width, lettering(smallSize, text.XLeft).Width(k.label))
	}
	return width + 16
}

// pair colours by two numbers at once.
type pair struct {
	first, second gradient
	title         string
}

func (c pair) of(row int) color.RGBA {
	a, b := c.first.values[row], c.second.values[row]
	if !view.IsFinite(a) || !view.IsFinite(b) {
		return colors.Missing
	}
	return colors.Pair(c.first.scale.fraction(a), c.second.scale.fraction(b))
}

func (pair) legendWidth() vg.Length { return 172 }

func (c pair) legend(p page, beside vg.Rectangle) {
	const cells = 20
	square := p.chart(rectangle(beside.Max.X+legendGap, (beside.Min.Y+beside.Max.Y)/2-92, 172, 160), c.first.scale, c.second.scale)
	square.title(c.title)
	for i := range cells * cells {
		x, y := float64(i%cells), float64(i/cells)
		p.fill(colors.Pair((x+0.5)/cells, (y+0.5)/cells),
			vg.Rectangle{Min: square.inBox(x/cells, y/cells), Max: square.inBox(min(x+2, cells)/cells, min(y+2, cells)/cells)})
	}
	p.outline(colors.Ink, square.box)
}
