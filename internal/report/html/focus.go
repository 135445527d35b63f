package html

import (
	"slices"

	"soapmap/internal/report"
)

// focus is a report.Focus in the page's points and columns.
type focus struct {
	Colour  int   `json:"colour"`
	Points  array `json:"points"`
	Example int   `json:"example"`
	// Atoms are marked in the example, and Motifs, which are columns, in any structure.
	Atoms  []int `json:"atoms"`
	Motifs []int `json:"motifs"`
	// Portrait is there if the focus is a card's.
	Portrait *portrait `json:"portrait,omitempty"`
}

// focus adds f to the payload and returns its index. That is none if the page
// has nothing of what f points to.
func (b *builder) focus(f report.Focus) int {
	sent := focus{Colour: b.index(f.Colour.Role, f.Colour.Name), Example: none, Atoms: []int{}, Motifs: []int{}}
	points := b.pointsOf(f)
	if len(points) > 0 {
		sent.Example = points[0]
	}
	if e := f.Example; e != nil && b.points.Point(e.Row) != none {
		sent.Example, sent.Atoms = b.points.Point(e.Row), append(sent.Atoms, e.Atoms...)
	}
	for _, name := range f.Motifs {
		if i := max(b.index(report.Motif, name), b.index(report.Descriptor, name)); i != none {
			sent.Motifs = append(sent.Motifs, i)
		}
	}
	if sent.Colour == none && sent.Example == none && len(sent.Motifs) == 0 {
		return none
	}
	slices.Sort(points)
	sent.Points = b.whole(slices.Compact(points))
	b.payload.Foci = append(b.payload.Foci, sent)
	return len(b.payload.Foci) - 1
}

// pointsOf returns the points of f's rows or, if it lists none, of its group.
func (b *builder) pointsOf(f report.Focus) []int {
	points := slices.DeleteFunc(mapped(f.Rows, b.points.Point), func(point int) bool { return point == none })
	if groups := b.columns.Of(report.Group); len(f.Rows) == 0 && f.Group > 0 && len(groups) > 0 {
		for point, group := range b.points.Numbers(groups[0]) {
			if group == float64(f.Group) {
				points = append(points, point)
			}
		}
	}
	return points
}
