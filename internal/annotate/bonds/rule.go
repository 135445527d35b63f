package bonds

import (
	"math"
	"slices"

	"soapmap/internal/atoms"
)

// A pair's stretch is its distance over the sum of its covalent radii.
const (
	// covalentStretch puts the longest C–C bond at the customary 1.85 Å.
	covalentStretch = 1.22
	// metalStretch admits ionic bonds, for which covalent radii are too small:
	// LiH has 1.28 and TlCl 1.34.
	metalStretch = 1.4
	// Up to sureStretch, a metal's bond needs no comparison with its others.
	// That keeps the long bonds of a distorted octahedron, as in MoO₃.
	sureStretch = 1.1
	// shellWidth is how much more stretched than a metal's tightest bond its
	// others may be.
	shellWidth = 1.2
	// Beyond metalloidStretch, two metalloids may be cations that share anions,
	// as the Si of stishovite are (1.20).
	metalloidStretch = 1.15
	// screening lies between the ratio of the two shells of bcc (1.155), which
	// are told apart, and that of the A15 phases (1.095), which are not.
	screening = 1.11
)

var metalloids = []atoms.Element{5, 14, 32, 33, 51, 52}

var metals = func() (is [atoms.LastElement + 1]bool) {
	nonMetals := []atoms.Element{0, 1, 2, 6, 7, 8, 9, 10, 15, 16, 17, 18, 34, 35, 36, 53, 54, 85, 86}
	for e := range atoms.LastElement + 1 {
		is[e] = !slices.Contains(nonMetals, e) && !slices.Contains(metalloids, e)
	}
	return is
}()

// IsMetal reports whether e is a metal. Metalloids are not.
func IsMetal(e atoms.Element) bool { return metals[e] }

// IsMetalloid reports whether e is B, Si, Ge, As, Sb or Te.
func IsMetalloid(e atoms.Element) bool { return slices.Contains(metalloids, e) }

func radii(a, b atoms.Element) float64 { return a.CovalentRadius() + b.CovalentRadius() }

// longest is the distance from which two atoms are never bonded.
func longest(a, b atoms.Element) float64 {
	if metals[a] || metals[b] {
		return metalStretch * radii(a, b)
	}
	return covalentStretch * radii(a, b)
}

// searchRadius covers all bonds and hydrogen bonds between the elements.
func searchRadius(elements []atoms.Element) float64 {
	var present []atoms.Element
	var radius float64
	for _, e := range elements {
		if slices.Contains(present, e) {
			continue
		}
		present = append(present, e)
		for _, other := range present {
			radius = max(radius, longest(e, other))
		}
		if e == hydrogen {
			radius = max(radius, hydrogenBondLength)
		}
	}
	return radius
}

// isScreened reports whether the ends of a bond from an atom are second
// neighbours: a third atom is clearly nearer to both than they are to each other.
// Any atom can screen a metal, and only an anion two metalloids.
func (g *Graph) isScreened(atom int, b Bond) bool {
	from, to := g.Elements[atom], g.Elements[b.To]
	hasMetal := metals[from] || metals[to]
	if !hasMetal && (b.Length <= metalloidStretch*radii(from, to) || !IsMetalloid(from) || !IsMetalloid(to)) {
		return false
	}
	limit := b.Length * b.Length / (screening * screening)
	for k, other := range g.shell.Atom {
		if third := g.shell.At(k); third.Dot(third) < limit {
			if rest := b.Vector.Sub(third); rest.Dot(rest) < limit && (hasMetal || !IsMetalloid(g.Elements[other])) {
				return true
			}
		}
	}
	return false
}

// keepFirstShells drops the bonds from a metal to non-metals beyond its first
// shell, and the loose contacts between two cations, as in Cu₂O.
func (g *Graph) keepFirstShells() {
	stretch := func(atom int, b Bond) float64 { return b.Length / radii(g.Elements[atom], g.Elements[b.To]) }
	limit, isCation := make([]float64, g.Len()), make([]bool, g.Len())
	for i, e := range g.Elements {
		if !metals[e] {
			continue
		}
		tightest := math.Inf(1)
		for _, b := range g.Of(i) {
			tightest = min(tightest, stretch(i, b))
		}
		limit[i] = max(sureStretch, shellWidth*tightest)
		isCation[i] = slices.ContainsFunc(g.Of(i), func(b Bond) bool { return !metals[g.Elements[b.To]] && stretch(i, b) <= limit[i] })
	}
	holds := func(i int, b Bond) bool {
		switch from, to := metals[g.Elements[i]], metals[g.Elements[b.To]]; {
		case from && to:
			return !isCation[i] || !isCation[b.To] || stretch(i, b) <= sureStretch
		case from || to:
			return stretch(i, b) <= max(limit[i], limit[b.To])
		}
		return true
	}
	kept, first := g.bonds.all[:0], 0
	for i := range g.Len() {
		for _, b := range g.bonds.all[first:g.bonds.ends[i+1]] {
			if holds(i, b) {
				kept = append(kept, b)
			}
		}
		first, g.bonds.ends[i+1] = g.bonds.ends[i+1], len(kept)
	}
	g.bonds.all = kept
}
