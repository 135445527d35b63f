package report

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

// ownPrefix marks a value of ours whose name the input has already used.
const ownPrefix = "soapmap_"

// WriteXYZ writes annotated.xyz: the input with the columns of map.csv added,
// to its frames or to its atoms. No value of the input is changed.
func WriteXYZ(w io.Writer, r *Result) error {
	layout := r.Layout()
	out := bufio.NewWriterSize(w, 1<<16)
	var frame []byte
	next := 0
	err := r.EachStructure(func(index int, original *atoms.Structure) error {
		first := next
		for next < len(r.Samples) && r.Samples[next].Structure == index {
			next++
		}
		s := *original
		s.Properties, s.AtomProperties = slices.Clone(s.Properties), slices.Clone(s.AtomProperties)
		switch columns := r.addedTo(&s, &layout); {
		case r.IsAtomMap():
			r.annotateAtoms(&s, columns, first, next)
		case next > first:
			setProperty(&s, "split", SplitName(r.Samples[first].Split))
			for _, c := range columns {
				setProperty(&s, c.Name, c.At(first))
			}
		}
		if r.Structures != nil {
			setProperty(&s, "split", SplitName(r.Structures.Splits[index]))
			for _, t := range r.Structures.Targets {
				setProperty(&s, t.Name+"_pred", t.Predicted[index])
			}
		}
		frame = structio.AppendXYZ(frame[:0], &s)
		_, err := out.Write(frame)
		return err
	})
	return cmp.Or(err, out.Flush())
}

// addedTo lists the columns to add to s, which leaves out the targets that it came with.
func (r *Result) addedTo(s *atoms.Structure, l *Layout) []Column {
	columns := slices.Concat(l.Components, l.Predicted, l.Annotations, l.Novelty)
	for t, c := range l.Values {
		if r.LocalFromGlobal {
			c.Name += "_contribution"
		} else if name := r.Targets[t].Name; s.Property(name) != nil || s.AtomProperty(name) != nil {
			continue
		}
		columns = append(columns, c)
	}
	return columns
}

// annotateAtoms adds the samples from first up to end. Atoms that are not on
// the map get NaN or "none".
func (r *Result) annotateAtoms(s *atoms.Structure, columns []Column, first, end int) {
	setAtomProperty(s, "split", perAtom(r, s, first, end, "none", func(i int) string { return SplitName(r.Samples[i].Split) }))
	for _, c := range columns {
		if c.Labels != nil {
			setAtomProperty(s, c.Name, perAtom(r, s, first, end, "none", func(i int) string { return cmp.Or(c.Labels[i], "none") }))
		} else {
			setAtomProperty(s, c.Name, perAtom(r, s, first, end, math.NaN(), func(i int) float64 { return c.Numbers[i] }))
		}
	}
}

func perAtom[T any](r *Result, s *atoms.Structure, first, end int, missing T, ofSample func(i int) T) []T {
	values := slices.Repeat([]T{missing}, s.Len())
	for i := first; i < end; i++ {
		values[r.Samples[i].Atom] = ofSample(i)
	}
	return values
}

func setProperty(s *atoms.Structure, name string, value any) {
	if value == nil {
		return
	}
	for s.Property(name) != nil {
		name = ownPrefix + name
	}
	s.Properties = append(s.Properties, atoms.Property{Name: name, Value: value})
}

func setAtomProperty(s *atoms.Structure, name string, values any) {
	for s.AtomProperty(name) != nil {
		name = ownPrefix + name
	}
	s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: name, Width: 1, Values: values})
}
