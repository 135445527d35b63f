package html

import (
	"cmp"

	"soapmap/internal/report"
	"soapmap/internal/report/reading"
	"soapmap/internal/report/style"
)

// condition is something that can be said of a sample. The page counts which
// ones set a selection apart from the rest. Its bounds are included; null is open.
type condition struct {
	Min  *float64 `json:"min"`
	Max  *float64 `json:"max"`
	Text string   `json:"text"`
	// Cost is taken off its score, so that plain motifs win near ties.
	Cost float64 `json:"cost"`
}

func (b *builder) conditions(c report.Column, colours style.Colouring) []condition {
	bound := func(x float64) *float64 {
		if !style.IsFinite(x) {
			return nil
		}
		return &x
	}
	switch c.Role {
	case report.Motif, report.Descriptor:
		if found, ok := b.frame.Findings.(*reading.Findings); ok {
			conditions, costs := found.Conditions(c.Name)
			list := make([]condition, len(conditions))
			for i, k := range conditions {
				list[i] = condition{bound(k.Min), bound(k.Max), k.Text, costs[i]}
			}
			return list
		}
	case report.Element, report.Annotation, report.Input, report.Value:
		if c.IsText() {
			return mapped(colours.Classes, func(k style.Class) condition {
				return condition{Min: &k.Value, Max: &k.Value, Text: cmp.Or(c.Label, c.Heading) + " is " + k.Name}
			})
		}
	}
	return nil
}
