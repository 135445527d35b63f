package figures

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// maxClasses bounds the rows of a confusion figure; the rarest classes share the last.
const maxClasses = 20

// confusion counts the samples of true class i that were taken for class j.
type confusion struct {
	classes      []string
	counts       [][]int
	right, total int
}

func countConfusion(rows int, isJudged func(int) bool, value, predicted report.Column) confusion {
	pairs, sizes := map[[2]string]int{}, map[string]int{}
	var c confusion
	for row := range rows {
		if pair := [2]string{value.Text(row), predicted.Text(row)}; pair[1] != "" && isJudged(row) {
			pairs[pair]++
			c.total++
		}
	}
	for pair, count := range pairs {
		sizes[pair[0]] += count
		sizes[pair[1]] += 0 // a class that is only predicted has a column too
		if pair[0] == pair[1] {
			c.right += count
		}
	}
	named := slices.SortedFunc(maps.Keys(sizes), func(a, b string) int { return cmp.Or(sizes[b]-sizes[a], cmp.Compare(a, b)) })
	if len(named) > maxClasses {
		named = named[:maxClasses-1]
	}
	slices.SortFunc(named, style.CompareLabels)
	if c.classes = slices.Clone(named); len(named) < len(sizes) {
		c.classes = append(c.classes, strconv.Itoa(len(sizes)-len(named))+" more")
	}
	for range c.classes {
		c.counts = append(c.counts, make([]int, len(c.classes)))
	}
	place := func(class string) int {
		if i := slices.Index(named, class); i >= 0 {
			return i
		}
		return len(named)
	}
	for pair, count := range pairs {
		c.counts[place(pair[0])][place(pair[1])] += count
	}
	return c
}

// confusion draws the counts of a class target, shaded by their share of the true class.
func (s *scene) confusion(name string, value report.Column) []figure {
	predicted := s.Columns.Find(report.Prediction, value.Name)
	if predicted == nil {
		return nil
	}
	isJudged, kind := judged(s.Frame, value)
	c := countConfusion(len(s.Frame.Samples), isJudged, value, *predicted)
	if c.total == 0 {
		return nil
	}
	n, labels := vg.Length(len(c.classes)), vg.Length(0)
	for i, class := range c.classes {
		c.classes[i] = shorten(class, smallSize, maxKeyWidth)
		labels = max(labels, widthOf(c.classes[i], smallSize))
	}
	side := max(170/n, widthOf(strconv.Itoa(slices.Max(slices.Concat(c.counts...))), smallSize)+6, 18)
	turned, below := labels > side-4, vg.Length(smallSize)
	if turned {
		below = labels
	}
	box := rectangle(labels+26, below+26, n*side, n*side)
	return []figure{{name, box.Max.Add(point(marginRight, 22)), func(p page) {
		c.drawCells(p, box)
		for i, class := range c.classes {
			along := (vg.Length(i) + 0.5) * side
			p.text(class, smallSize, text.XRight, point(box.Min.X-4, box.Max.Y-along))
			if turned {
				p.upright(class, smallSize, point(box.Min.X+along, box.Min.Y-4-widthOf(class, smallSize)/2))
			} else {
				p.text(class, smallSize, text.XCenter, point(box.Min.X+along, box.Min.Y-8))
			}
		}
		middle := box.Min.Add(box.Max).Scale(0.5)
		p.upright(shorten(s.Caption(value), labelSize, n*side), labelSize, point(10, middle.Y))
		p.text(shorten("predicted "+s.Caption(value), labelSize, n*side), labelSize, text.XCenter, point(middle.X, 10))
		verdict := fmt.Sprintf("%s accuracy %.1f%% of %s", kind, 100*float64(c.right)/float64(c.total), style.Count(c.total))
		p.text(verdict, smallSize, text.XCenter, point(middle.X, box.Max.Y+9))
	}}}
}

func (c confusion) drawCells(p page, box vg.Rectangle) {
	side := box.Size().X / vg.Length(len(c.classes))
	for i, counts := range c.counts {
		size := 0
		for _, count := range counts {
			size += count
		}
		for j, count := range counts {
			if count == 0 {
				continue
			}
			share, ink := float64(count)/float64(size), colors.Ink
			if share > 0.6 {
				ink = colors.Paper
			}
			cell := rectangle(box.Min.X+vg.Length(j)*side, box.Max.Y-vg.Length(i+1)*side, side, side)
			p.fill(colors.Mix(colors.Paper, colors.Categories[0], 0.06+0.94*share), cell)
			p.outline(colors.Paper, cell)
			p.textIn(ink, strconv.Itoa(count), smallSize, text.XCenter, cell.Min.Add(point(side/2, side/2)))
		}
	}
	p.outline(colors.Ink, box)
}
