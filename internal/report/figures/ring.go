package figures

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"soapmap/internal/report/view"
)

// The room of the map among its cards, and of the legend under it.
const (
	ringMapWidth, ringMapHeight vg.Length = 2*cardWidth + 32, 236
	ringLegendHeight            vg.Length = 42
)

// slot is the place of a card beside the map.
type slot struct {
	picture      vg.Rectangle
	inRow        bool // above or below the map, not beside it
	captionAbove bool // in the top row, so that no line to the map crosses the text
}

// ring is the layout of the figure for print: cards on either side of the map,
// and of more than six, rows of up to four below and above.
type ring struct {
	size  vg.Point
	inner vg.Rectangle // the map with its legend
	slots []slot
}

// newRing lays out so many cards, each with this much room for its caption. Of
// seven or eight cards, the single row is on top or else below.
func newRing(cards int, caption vg.Length, rowOnTop bool) ring {
	const gap = 8
	height := pictureHeight + caption + gap
	sides := cards
	if cards > 6 {
		sides = 4
	}
	below, above := cards-sides, 0
	if below > 4 {
		below, above = (below+1)/2, below/2
	} else if rowOnTop {
		below, above = 0, below
	}
	r := ring{inner: rectangle(cardWidth, height*vg.Length(min(below, 1)), ringMapWidth, max(ringMapHeight+ringLegendHeight, vg.Length((sides+1)/2)*height))}
	r.size = r.inner.Max.Add(point(cardWidth, height*vg.Length(min(above, 1))))
	add := func(left, bottom vg.Length, inRow, captionAbove bool) {
		if !captionAbove {
			bottom += caption
		}
		r.slots = append(r.slots, slot{rectangle(left+cardMargin, bottom+gap/2, cardWidth-2*cardMargin, pictureHeight), inRow, captionAbove})
	}
	for i := range sides {
		onThisSide := vg.Length((sides + 1 - i%2) / 2)
		middle := r.inner.Min.Y + r.inner.Size().Y*(vg.Length(i/2)+0.5)/onThisSide
		add(vg.Length(i%2)*r.inner.Max.X, middle-height/2, false, false)
	}
	for row, count := range []int{below, above} {
		for i := range count {
			middle := r.size.X * (vg.Length(i) + 0.5) / vg.Length(count)
			if count < 4 { // nearer to the map
				middle = r.size.X/2 + (vg.Length(i)-vg.Length(count-1)/2)*(cardWidth+14)
			}
			add(middle-cardWidth/2, vg.Length(row)*r.inner.Max.Y, true, row == 1)
		}
	}
	return r
}

// readingOrder returns the slots' indices from top to bottom and from left to right.
func (r ring) readingOrder() []int {
	order := view.Spaced(len(r.slots), len(r.slots))
	slices.SortFunc(order, func(i, j int) int {
		a, b := r.slots[i].picture.Min, r.slots[j].picture.Min
		return cmp.Or(cmp.Compare(b.Y, a.Y), cmp.Compare(a.X, b.X))
	})
	return order
}

// mapBox is where the points lie. The legend is under it, or above if only cards are below.
func (r ring) mapBox() (box vg.Rectangle, legendTop vg.Length) {
	const margin = 10
	box = vg.Rectangle{Min: r.inner.Min.Add(point(margin, margin)), Max: r.inner.Max.Sub(point(margin, margin))}
	if r.inner.Min.Y > 0 && r.inner.Max.Y == r.size.Y {
		box.Max.Y -= ringLegendHeight - margin + 2
		return box, r.inner.Max.Y - 2
	}
	box.Min.Y += ringLegendHeight - margin
	return box, r.inner.Min.Y + ringLegendHeight - 4
}

// nearest returns the point of a slot's picture from which a line to a point of the map starts.
func (s slot) nearest(to vg.Point) vg.Point {
	const inset = 18 // the corners of a picture are mostly empty
	box := s.picture
	if s.inRow {
		return point(min(max(to.X, box.Min.X+inset), box.Max.X-inset), min(max(to.Y, box.Min.Y), box.Max.Y))
	}
	return point(min(max(to.X, box.Min.X), box.Max.X), min(max(to.Y, box.Min.Y+inset), box.Max.Y-inset))
}

func distance(a, b vg.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

// assign reorders the slots so that the ith serves the ith anchor, and returns
// the length of all lines. Once no swap shortens them, they hardly ever cross.
func (r *ring) assign(anchors []vg.Point) (total float64) {
	r.slots = slices.Clone(r.slots)
	length := func(slot, anchor int) float64 {
		return distance(r.slots[slot].nearest(anchors[anchor]), anchors[anchor])
	}
	for swapped := true; swapped; {
		swapped = false
		for i := range anchors {
			for j := range i {
				if length(i, j)+length(j, i) < length(i, i)+length(j, j)-1e-6 {
					r.slots[i], r.slots[j], swapped = r.slots[j], r.slots[i], true
				}
			}
		}
	}
	for i := range anchors {
		total += length(i, i)
	}
	return total
}
