package neighbors

import (
	"slices"

	"soapmap/internal/atoms"
)

// Points is a list of vectors, a slice per coordinate, each of which belongs to
// an atom.
type Points struct {
	X, Y, Z []float64
	Atom    []int32
}

// Slack is the capacity that the slices of Points have beyond their length, so
// that vector code can read whole vectors.
const Slack = 8

// Len returns the number of points.
func (p *Points) Len() int { return len(p.Atom) }

// At returns point i.
func (p *Points) At(i int) atoms.Vec { return atoms.Vec{p.X[i], p.Y[i], p.Z[i]} }

// resize keeps the points that there are.
func (p *Points) resize(n int) {
	if n+Slack > cap(p.Atom) {
		p.grow(max(n+Slack, 2*cap(p.Atom)))
	}
	p.X, p.Y, p.Z, p.Atom = p.X[:n], p.Y[:n], p.Z[:n], p.Atom[:n]
}

func (p *Points) grow(capacity int) {
	for _, axis := range []*[]float64{&p.X, &p.Y, &p.Z} {
		*axis = append(make([]float64, 0, capacity), *axis...)
	}
	p.Atom = append(make([]int32, 0, capacity), p.Atom...)
}

// sized returns a slice of length n and any content, in s if it fits.
func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
