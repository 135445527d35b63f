package report

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"
)

// Components returns the number of axes of the map, which is 0 without one.
func (r *Result) Components() int {
	if r.Map == nil {
		return 0
	}
	return r.Map.RawMatrix().Cols
}

// IsAtomMap reports whether the samples are atoms.
func (r *Result) IsAtomMap() bool { return len(r.Samples) > 0 && r.Samples[0].Atom >= 0 }

// At returns the string or float64 of sample i, or nil if it is missing.
func (c Column) At(i int) any {
	switch {
	case c.Labels != nil && c.Labels[i] != "":
		return c.Labels[i]
	case c.Numbers != nil && !math.IsNaN(c.Numbers[i]):
		return c.Numbers[i]
	}
	return nil
}

// Layout holds the values of map.csv under their final names. The columns with
// fixed names keep them whatever a target or an annotation is called.
type Layout struct {
	Components  []Column
	Values      []Column // one per target
	Predicted   []Column // one per target
	Annotations []Column
	Novelty     []Column // one or none
	Taken       Names
}

// Layout names the columns of r.
func (r *Result) Layout() Layout {
	l := Layout{Taken: Names{"file": true, "frame": true, "atom": true, "split": true}}
	for k := range r.Components() {
		l.Components = append(l.Components, Column{Name: l.Taken.Claim("t" + strconv.Itoa(k+1)), Numbers: mat.Col(nil, k, r.Map)})
	}
	if r.Novelty != nil {
		l.Novelty = []Column{{Name: l.Taken.Claim("novelty"), Numbers: r.Novelty}}
	}
	l.addTargets(r.Targets)
	for _, a := range r.Annotations {
		a.Name = l.Taken.Claim(a.Name)
		l.Annotations = append(l.Annotations, a)
	}
	return l
}

func (l *Layout) addTargets(targets []Target) {
	for _, t := range targets {
		l.Values = append(l.Values, Column{Name: l.Taken.Claim(t.Name), Unit: t.Unit, Numbers: t.Values})
	}
	for i, t := range targets {
		l.Predicted = append(l.Predicted, Column{Name: l.Taken.Claim(l.Values[i].Name + "_pred"), Unit: t.Unit, Numbers: t.Predicted})
	}
}
