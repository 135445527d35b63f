package report

import (
	"math"
	"strconv"
	"strings"
)

// Section is a part of the report, as data. The page and findings.json show all
// of it, the terminal what is Brief, and its Plot becomes a figure.
// All text is plain, never markup.
type Section struct {
	// ID is a short name such as "learning-curve-energy", and names the figure.
	ID        string     `json:"id"`
	Topic     Topic      `json:"topic"`
	Title     string     `json:"title"`
	Sentences []Sentence `json:"sentences,omitempty"`
	Cards     []Card     `json:"cards,omitempty"`
	Table     *Table     `json:"table,omitempty"`
	Plot      *Plot      `json:"plot,omitempty"`
	Confusion *Confusion `json:"confusion,omitempty"`
}

// Topic says where a section belongs in the page and the terminal.
type Topic string

// The topics.
const (
	Reading  Topic = "reading"  // what the map shows: groups, drivers, duplicates, the hull
	Accuracy Topic = "accuracy" // how far the predictions can be trusted
	Details  Topic = "details"  // what was chosen and why; the page folds it away
)

// Sentence is a statement that stands by itself.
type Sentence struct {
	Text string `json:"text"`
	// Brief puts it in the terminal, and among those that the page opens on.
	Brief bool  `json:"brief,omitempty"`
	Focus Focus `json:"focus,omitzero"`
}

// Focus is what a sentence, a card or a table's row points to on the map. Any
// part may be left out. Pictures have only the rows of Frame.Shown.
type Focus struct {
	Colour  Key      `json:"colour,omitzero"` // the column to colour by
	Group   int      `json:"group,omitempty"` // from 1, as in the Group column
	Rows    []int    `json:"rows,omitempty"`  // samples to pick out
	Example *Example `json:"example,omitempty"`
	// Motifs are named descriptors, whose atoms the page marks in any structure.
	Motifs []string `json:"motifs,omitempty"`
}

// Example is a sample whose structure is shown.
type Example struct {
	Row   int   `json:"row"`
	Atoms []int `json:"atoms,omitempty"` // of its structure, to mark in a picture
}

// Card is a picture of Focus.Example with a caption. With Focus.Group it stands
// for that group, and labels it on the map. The figure for print draws the cards.
type Card struct {
	Title string   `json:"title"`           // two to five words, such as "diamond-like"
	Text  string   `json:"text,omitempty"`  // such as the group's rule
	Facts []string `json:"facts,omitempty"` // such as "412 structures", "mean energy −9.1 eV"
	Brief bool     `json:"brief,omitempty"` // a line in the terminal
	Focus Focus    `json:"focus,omitzero"`
}

// Short returns the card as print and the terminal have room for it: with its
// first two facts, and without what Text repeats of the Title.
func (c Card) Short() Card {
	c.Facts = c.Facts[:min(len(c.Facts), 2)]
	if n := len(c.Title); n > 0 && strings.HasPrefix(strings.ReplaceAll(c.Text, "; ", ", ")+" ", strings.ReplaceAll(c.Title, "; ", ", ")) {
		endOfClause, rest, _ := strings.Cut(c.Text[min(n, len(c.Text)):], "; ")
		c.Title, c.Text = c.Title+endOfClause, rest
	}
	return c
}

// Table holds text that is ready to print. Columns of numbers are set flush right.
type Table struct {
	Header []string   `json:"header"`
	Rows   []TableRow `json:"rows"`
	Brief  bool       `json:"brief,omitempty"` // in the terminal too
}

// TableRow has a cell per entry of the header.
type TableRow struct {
	Cells []string `json:"cells"`
	Focus Focus    `json:"focus,omitzero"`
}

// Add appends a row that points to nothing.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, TableRow{Cells: cells}) }

// Confusion counts the held-out samples of true class i that were taken for class j.
type Confusion struct {
	Target  string   `json:"target"`
	Classes []string `json:"classes"`
	Counts  [][]int  `json:"counts"`
	Brief   bool     `json:"brief,omitempty"` // in the terminal too, if it fits
}

// Plot is a chart of series, drawn in their order.
type Plot struct {
	X      PlotAxis `json:"x"`
	Y      PlotAxis `json:"y"`
	Series []Series `json:"series"`
}

// PlotAxis labels a side of a Plot.
type PlotAxis struct {
	Label string `json:"label"`
	Unit  string `json:"unit,omitempty"`
	Log   bool   `json:"log,omitempty"`
}

// Mark is the way that a Series is drawn.
type Mark string

// The marks. Bars lie on their side, one for each of Labels, and X is their
// length. They mix with no other mark.
const (
	Line   Mark = "line"   // points, joined
	Dashed Mark = "dashed" // a line to compare with, such as a baseline
	Points Mark = "points"
	Bars   Mark = "bars"
)

// Series is a set of points. Keep it to a few thousand, as files hold it as text.
type Series struct {
	Name   string   `json:"name,omitempty"` // in the legend
	Mark   Mark     `json:"mark"`
	X      Floats   `json:"x"`
	Y      Floats   `json:"y,omitempty"`
	Labels []string `json:"labels,omitempty"`
	Rows   []int    `json:"rows,omitempty"` // the sample of each point, if they are samples
}

// Floats is a list whose JSON has null for what is not finite.
type Floats []float64

// MarshalJSON implements json.Marshaler.
func (numbers Floats) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for i, x := range numbers {
		if i > 0 {
			text = append(text, ',')
		}
		if math.Abs(x) <= math.MaxFloat64 {
			text = strconv.AppendFloat(text, x, 'g', -1, 64)
		} else {
			text = append(text, "null"...)
		}
	}
	return append(text, ']'), nil
}
