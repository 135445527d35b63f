package html

import (
	"cmp"
	"math"
	"slices"

	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/style"
)

// frameRole is that of the frame's number in its file, which only the page offers.
const frameRole report.Role = "frame"

type column struct {
	Name    string      `json:"name"`    // as in map.csv
	Label   string      `json:"label"`   // for people
	Caption string      `json:"caption"` // with its unit
	Role    report.Role `json:"role"`
	// Values index Labels if there are any. They are empty for errors: the page
	// subtracts, as predictions can change with α.
	Values array    `json:"values"`
	Labels []string `json:"labels"`
	Known  bool     `json:"known"` // for some point

	Digits     style.Digits `json:"digits"`
	Ruler      *ruler       `json:"ruler,omitempty"` // unless it is text
	Colours    colouring    `json:"colours"`
	Spelling   spelling     `json:"spelling"`
	Conditions []condition  `json:"conditions,omitempty"`

	// Reference has the values of the saved map's samples.
	Reference *array `json:"reference,omitempty"`
	// ByAtom has a value for each atom of the page's structures.
	ByAtom *array `json:"byAtom,omitempty"`
	// Points are those that a Link leads to.
	Points *array `json:"points,omitempty"`
}

// colouring is a style.Colouring.
type colouring struct {
	style.Scale
	Below     bool    `json:"below"`
	Above     bool    `json:"above"`
	Diverging bool    `json:"diverging"`
	Classes   []class `json:"classes"`
	Rest      string  `json:"rest"`
}

type class struct {
	Value  float64 `json:"value"`
	Name   string  `json:"name"`
	Colour string  `json:"colour"`
}

// target lists the columns of one target.
type target struct {
	Caption     string `json:"caption"`
	Value       int    `json:"value"`
	Prediction  int    `json:"prediction"`
	Low         int    `json:"low"`
	High        int    `json:"high"`
	Probability int    `json:"probability"`
	Error       int    `json:"error"`
	Shown       int    `json:"shown"` // the one that stands for it on the map
}

func (b *builder) target(value report.Column) target {
	of := func(role report.Role) int { return b.index(role, value.Name) }
	return target{
		Caption: style.Label(value.Heading, value.Unit), Value: of(report.Value), Prediction: of(report.Prediction),
		Low: of(report.Low), High: of(report.High), Probability: of(report.Probability), Error: of(report.Error),
		Shown: of(b.points.OnMap(value.Name).Role),
	}
}

func (b *builder) column(c report.Column) column {
	numbers, reference, colours := b.points.Numbers(c), b.points.OfReference(c), b.points.Colouring(c)
	sent := column{
		Name: c.Heading, Label: cmp.Or(c.Label, c.Heading), Caption: b.points.Caption(c), Role: c.Role, Labels: c.Categories, Known: style.Known(numbers) > 0,
		Digits: b.digits(c), Colours: newColouring(colours), Spelling: b.spelling(c),
		Conditions: b.conditions(c, colours), ByAtom: b.byAtom(c),
	}
	if c.Role == report.Axis {
		sent.Caption = c.Heading + " (" + sent.Caption + ")" // the findings go by the heading
	}
	if c.Role != report.Error {
		sent.Values = b.exact(numbers)
	}
	if !c.IsText() {
		low, high := style.Extent(numbers, reference)
		sent.Ruler = new(newRuler(sent.Caption, style.Between(low, high, c.Log)))
	}
	if reference != nil {
		sent.Reference = new(b.single(reference))
	}
	if c.Role == report.Link {
		sent.Points = new(b.whole(mapped(numbers, func(row float64) int {
			if math.IsNaN(row) {
				return none
			}
			return b.points.Point(int(row))
		})))
	}
	return sent
}

// digits gives a target more of them than a table would, so that structures
// of nearly one energy can be ranked.
func (b *builder) digits(c report.Column) style.Digits {
	const significant = 6
	d := b.points.Digits(c)
	if value := b.columns.Find(report.Value, c.Name); (c.Role == report.Value || c.Role == report.Prediction) && d.Decimals > 0 && !d.Scientific {
		if low, high := style.Extent(b.points.Numbers(*value), b.points.Numbers(*cmp.Or(b.columns.Find(report.Prediction, c.Name), value))); low < high {
			d.Decimals = max(d.Decimals, significant-1-int(math.Floor(math.Log10(max(-low, high)))))
		}
	}
	return d
}

func newColouring(c style.Colouring) colouring {
	sent := colouring{Scale: finiteScale(c.Scale), Below: c.Below, Above: c.Above, Diverging: c.Diverging, Rest: c.Rest}
	if c.Classes != nil {
		sent.Classes = mapped(c.Classes, func(k style.Class) class { return class{k.Value, k.Name, colors.Hex(k.Colour)} })
	}
	return sent
}

// byAtom returns the contributions of all centres, also of those that are no
// points, by atom of the page's structures. It is nil if c has none.
func (b *builder) byAtom(c report.Column) *array {
	centres := b.frame.Centres
	if centres == nil || centres.Columns.Find(c.Role, c.Name) == nil {
		return nil
	}
	own, starts := centres.Columns.Find(c.Role, c.Name), b.atomStarts()
	values := slices.Repeat([]float64{math.NaN()}, starts[len(starts)-1])
	for row, centre := range centres.Samples {
		if i := b.place(centre.Structure); i != none && starts[i] < starts[i+1] {
			values[starts[i]+int(centre.Atom)] = own.Number(row)
		}
	}
	return new(b.single(values))
}
