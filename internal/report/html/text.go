package html

import (
	"slices"
	"strconv"

	"soapmap/internal/report"
)

// text is the Frame's sections, as page/sections.html lays them out.
type text struct {
	// Opening has the brief sentences, which their sections then do not repeat.
	Opening                    []sentence
	Reading, Accuracy, Details []section

	cards int // without a group, so far
}

// The opening stays a few sentences, also with a dozen targets: so many bytes
// on what the map shows, and so many on the accuracy. The last sentence may run over.
const (
	readingOpening  = 520
	accuracyOpening = 100
)

const maxContents = 6

type section struct {
	ID, Title string
	Sentences []sentence
	Cards     []card
	Table     *table
	Confusion *confusion
	Chart     *chart
}

// sentence, like all that has a Focus, can be clicked unless that is none.
type sentence struct {
	Text  string
	Focus int
}

type card struct {
	Badge, Colour, Title, Text string
	Facts                      []string
	Focus                      int
}

// Contents returns the sections that a line of links has room for.
func (t *text) Contents() []section { return t.Reading[:min(len(t.Reading), maxContents)] }

func (b *builder) text() *text {
	t := &text{}
	t.Reading = b.sections(t, report.Reading, readingOpening)
	t.Accuracy = b.sections(t, report.Accuracy, accuracyOpening)
	t.Details = b.sections(t, report.Details, 0)
	return t
}

// sections returns those of a topic, and moves brief sentences to the opening while it has room.
func (b *builder) sections(t *text, topic report.Topic, room int) []section {
	var list []section
	for _, s := range b.frame.Sections {
		if s.Topic != topic {
			continue
		}
		made := section{ID: s.ID, Title: s.Title, Table: b.table(s.Table), Confusion: b.confusion(s.Confusion), Chart: b.chart(s.Plot)}
		if made.Table != nil && len(made.Table.Header) > 0 && made.Table.Header[0].Text == s.Title {
			made.Table.Header[0].Text = "" // which the terminal needs, as it prints no titles
		}
		for _, own := range s.Sentences {
			if said := (sentence{own.Text, b.focus(own.Focus)}); own.Brief && room > 0 {
				t.Opening, room = append(t.Opening, said), room-len(own.Text)
			} else {
				made.Sentences = append(made.Sentences, said)
			}
		}
		made.Cards = mapped(s.Cards, func(c report.Card) card { return b.card(t, c) })
		if len(made.Sentences)+len(made.Cards) > 0 || made.Table != nil || made.Confusion != nil || made.Chart != nil {
			list = append(list, made)
		}
	}
	return list
}

// card has its group's number and colour as its badge, or else a letter.
func (b *builder) card(t *text, c report.Card) card {
	made := card{Title: c.Title, Text: c.Text, Facts: c.Facts, Focus: b.focus(c.Focus)}
	if made.Focus != none {
		sent := &b.payload.Foci[made.Focus]
		sent.Portrait = b.portrait(sent.Example, c.Focus)
	}
	if c.Text == c.Title {
		made.Text = ""
	}
	if c.Focus.Group == 0 {
		made.Badge, t.cards = string(rune('A'+t.cards%26)), t.cards+1
		return made
	}
	made.Badge = strconv.Itoa(c.Focus.Group)
	if i := slices.IndexFunc(b.columns, func(c report.Column) bool { return c.Role == report.Group }); i != none {
		for _, k := range b.payload.Columns[i].Colours.Classes {
			if k.Value == float64(c.Focus.Group) {
				made.Colour = k.Colour
			}
		}
	}
	return made
}
