// Package datatest makes small inputs whose properties have closed forms, for tests.
package datatest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"soapmap/internal/atoms"
)

// Free is the energy of each element's atom by itself.
var Free = map[string]float64{"H": -13.6, "C": -1030, "O": -2040, "N": -1480}

// Cluster is a few atoms. Its frame has the properties
//
//	crowding  the mean of its atoms' Crowding
//	energy    the sum of their Free energies, less that of their Crowding
//	rate      exp(3 crowding)
//	shape     "compact" or "open", by its crowding
//
// and its atoms have shift, with a range for each element, and site, a class.
type Cluster struct {
	Symbols   []string
	Positions []atoms.Vec
	// Comment holds further key=value pairs. One of the names above replaces that property.
	Comment string
}

// Clusters returns n seeded ones, of three to six atoms of H and O.
func Clusters(n int, seed uint64) []Cluster {
	random, all := rand.New(rand.NewPCG(seed, 0)), make([]Cluster, n)
	for i := range all {
		c := Cluster{Symbols: []string{"O"}, Positions: []atoms.Vec{{}}}
		for size := 3 + random.IntN(4); len(c.Symbols) < size; {
			step := atoms.Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
			next := c.Positions[random.IntN(len(c.Positions))].Add(step.Scale((1 + 0.5*random.Float64()) / step.Norm()))
			if !slices.ContainsFunc(c.Positions, func(p atoms.Vec) bool { return p.Sub(next).Norm() < 1 }) {
				c.Symbols, c.Positions = append(c.Symbols, []string{"H", "H", "O"}[random.IntN(3)]), append(c.Positions, next)
			}
		}
		all[i] = c
	}
	return all
}

// Trajectory returns n frames of a cluster whose atoms drift.
func Trajectory(n int, seed uint64) []Cluster {
	random, all := rand.New(rand.NewPCG(seed, 1)), Clusters(1, seed)
	for len(all) < n {
		next := Cluster{Symbols: all[0].Symbols}
		for _, p := range all[len(all)-1].Positions {
			next.Positions = append(next.Positions, p.Scale(1.005).Add(atoms.Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Scale(0.02)))
		}
		all = append(all, next)
	}
	return all
}

// Turned returns the same cluster, rotated about z.
func (c Cluster) Turned(angle float64) Cluster {
	sin, cos := math.Sincos(angle)
	turned := Cluster{Symbols: c.Symbols, Comment: c.Comment}
	for _, p := range c.Positions {
		turned.Positions = append(turned.Positions, atoms.Vec{cos*p[0] - sin*p[1], sin*p[0] + cos*p[1], p[2]})
	}
	return turned
}

// Crowding is a smooth count of an atom's neighbours.
func (c Cluster) Crowding(atom int) float64 {
	sum := 0.0
	for other, p := range c.Positions {
		if r := p.Sub(c.Positions[atom]).Norm(); other != atom {
			sum += math.Exp(-r * r / 2)
		}
	}
	return sum
}

// Text returns the clusters as extended XYZ.
func Text(clusters []Cluster) string {
	var text strings.Builder
	for _, c := range clusters {
		var lines strings.Builder
		crowding, energy := 0.0, 0.0
		for atom, symbol := range c.Symbols {
			own, p := c.Crowding(atom), c.Positions[atom]
			crowding, energy = crowding+own/float64(len(c.Symbols)), energy+Free[symbol]-own
			fmt.Fprintf(&lines, "%s %.8f %.8f %.8f %.10f %s\n", symbol, p[0], p[1], p[2], -Free[symbol]/10*(1+own), either(own > 0.95, "inner", "outer"))
		}
		fmt.Fprintf(&text, "%d\nProperties=species:S:1:pos:R:3:shift:R:1:site:S:1 %s", len(c.Symbols), c.Comment)
		for _, pair := range [][2]any{{"crowding", crowding}, {"energy", energy}, {"rate", math.Exp(3 * crowding)}, {"shape", either(crowding > 1, "compact", "open")}} {
			if !strings.Contains(strings.ToLower(c.Comment), fmt.Sprint(pair[0], "=")) {
				fmt.Fprintf(&text, " %v=%v", pair[0], pair[1])
			}
		}
		text.WriteString("\n" + lines.String())
	}
	return text.String()
}

func either(holds bool, yes, no string) string {
	if holds {
		return yes
	}
	return no
}
