package html

import (
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/figures/pose"
)

// portrait is the picture of a card: the pose that the figure for print has too.
type portrait struct {
	Balls  []ball  `json:"balls"`
	Sticks []stick `json:"sticks"`
}

type ball struct {
	Element int       `json:"element"`
	At      atoms.Vec `json:"at"`
	Marked  bool      `json:"marked"`
	Faded   bool      `json:"faded"`
}

type stick struct {
	From     int  `json:"from"`
	To       int  `json:"to"`
	Hydrogen bool `json:"hydrogen"`
}

// cardAspect is about the width of a card's picture over its height.
const cardAspect = 1.3

// portrait returns nil if the page has no atoms for the point.
func (b *builder) portrait(point int, f report.Focus) *portrait {
	if point == none {
		return nil
	}
	example := b.points.Samples[point]
	s := b.structure(example.Structure)
	g, err := bonds.Find(s)
	if err != nil || s.Len() == 0 {
		return nil
	}
	var marked []int
	if f.Example != nil && f.Example.Row == b.points.Rows[point] {
		marked = f.Example.Atoms
	}
	if marked == nil {
		marked = slices.Concat(motifs.Mark(g, f.Motifs)...)
	}
	picture := pose.Of(s, int(example.Atom), marked, cardAspect)
	return &portrait{
		Balls: mapped(picture.Balls, func(own pose.Ball) ball {
			at := atoms.Vec(mapped(own.At[:], func(x float64) float64 { return math.Round(100*x) / 100 }))
			return ball{int(own.Element), at, own.Marked, own.Faded}
		}),
		Sticks: mapped(picture.Sticks, func(own pose.Stick) stick { return stick{own.From, own.To, own.HydrogenBond} }),
	}
}
