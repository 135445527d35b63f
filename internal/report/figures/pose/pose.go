// Package pose chooses what a still picture of a structure shows: which atoms
// and periodic images, and from which side. Nobody can turn it, so the first
// view has to be a good one.
package pose

import (
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// Picture is a structure in the viewer's coordinates, in Å: x runs to the right,
// y up, and z towards the viewer.
type Picture struct {
	Balls  []Ball
	Sticks []Stick
	Edges  [][2]atoms.Vec // of the cell, unless that is far larger than the picture
}

// Ball is an atom, or an image of one.
type Ball struct {
	Atom    int
	Element atoms.Element
	At      atoms.Vec
	Marked  bool // the centre of an environment, or part of a motif
	Faded   bool // only the surroundings
}

// Stick joins two balls.
type Stick struct {
	From, To     int
	HydrogenBond bool
}

const mostMarks = 24

// Of poses the surroundings of the atom centre or, if that is -1, all of s with
// its marked atoms. aspect is the width of the picture over its height. The
// picture is empty if the bonds cannot be found, which is no reason to lose a run.
func Of(s *atoms.Structure, centre int, marked []int, aspect float64) *Picture {
	graph, err := bonds.Find(s)
	if err != nil || s.Len() == 0 {
		return &Picture{}
	}
	c := newCutting(graph)
	if centre >= 0 {
		marked = []int{centre}
	}
	for _, atom := range marked {
		c.marked[atom] = true
	}
	var side view
	var edges [][2]atoms.Vec
	switch {
	case centre >= 0:
		c.takeEnvironment(centre)
		side = clearestView(c.balls)
	case c.isCondensed():
		side, edges = c.takeCrystal(aspect)
	default:
		c.takeCluster()
		side = clearestView(c.balls)
	}
	picture := &Picture{Balls: c.balls, Sticks: c.sticks(), Edges: edges}
	marks := 0
	for _, ball := range c.balls {
		if ball.Marked {
			marks++
		}
	}
	// Marks on very many atoms point out nothing.
	pointless := centre < 0 && (marks > mostMarks || 2*marks > len(c.balls))
	for i, ball := range c.balls {
		picture.Balls[i].At, picture.Balls[i].Marked = side.of(ball.At), ball.Marked && !pointless
	}
	return picture
}

// cutting collects the balls of a picture.
type cutting struct {
	*bonds.Graph
	fragments     []bonds.Fragment
	whole         []atoms.Vec // positions at which no molecule is cut
	hydrogenBonds []bonds.HydrogenBond
	marked        map[int]bool

	balls  []Ball
	ofAtom map[int][]int
}

func newCutting(graph *bonds.Graph) *cutting {
	const carbon = 6 // whose weak hydrogen bonds would fill the picture
	c := &cutting{Graph: graph, marked: map[int]bool{}, ofAtom: map[int][]int{}}
	c.fragments, c.whole = graph.Fragments()
	c.hydrogenBonds = slices.DeleteFunc(graph.HydrogenBonds(), func(h bonds.HydrogenBond) bool { return graph.Elements[h.Donor] == carbon })
	return c
}

// find returns the ball of an atom's image, or -1.
func (c *cutting) find(atom int, at atoms.Vec) int {
	for _, i := range c.ofAtom[atom] {
		if c.balls[i].At.Sub(at).Norm() < bonds.SameImage {
			return i
		}
	}
	return -1
}

// add takes an image of an atom, unless it is there.
func (c *cutting) add(atom int, at atoms.Vec, faded bool) {
	if c.find(atom, at) >= 0 {
		return
	}
	c.ofAtom[atom] = append(c.ofAtom[atom], len(c.balls))
	c.balls = append(c.balls, Ball{Atom: atom, Element: c.Elements[atom], At: at, Marked: c.marked[atom], Faded: faded})
}

// keep drops all other balls.
func (c *cutting) keep(balls []Ball) {
	c.balls, c.ofAtom = balls, map[int][]int{}
	for i, ball := range balls {
		c.ofAtom[ball.Atom] = append(c.ofAtom[ball.Atom], i)
	}
}

// neighbours returns the balls that one is bonded to.
func (c *cutting) neighbours(ball Ball) []int {
	var found []int
	for _, b := range c.Of(ball.Atom) {
		if j := c.find(b.To, ball.At.Add(b.Vector)); j >= 0 {
			found = append(found, j)
		}
	}
	return found
}

func (c *cutting) sticks() []Stick {
	var sticks []Stick
	for i, ball := range c.balls {
		for _, j := range c.neighbours(ball) {
			if j > i {
				sticks = append(sticks, Stick{From: i, To: j})
			}
		}
	}
	for _, h := range c.hydrogenBonds {
		for _, i := range c.ofAtom[h.Hydrogen] {
			if j := c.find(h.Acceptor.To, c.balls[i].At.Add(h.Acceptor.Vector)); j >= 0 {
				sticks = append(sticks, Stick{i, j, true})
			}
		}
	}
	return sticks
}
