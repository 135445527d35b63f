package pose

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"soapmap/internal/annotate/crystaltest"
	"soapmap/internal/atoms"
)

const aspect = 1.3

func posed(s *atoms.Structure, centre int, marked ...int) *Picture {
	return Of(s, centre, marked, aspect)
}

func (p *Picture) count(test func(Ball) bool) int {
	return len(slices.DeleteFunc(slices.Clone(p.Balls), func(b Ball) bool { return !test(b) }))
}

func (p *Picture) vector(s Stick) atoms.Vec { return p.Balls[s.To].At.Sub(p.Balls[s.From].At) }

func TestDiamondIsSeenAlongItsChannelsWhateverItsCell(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 1))
	for range 5 {
		p := posed(crystaltest.Disguised(crystaltest.Diamond(), chance), -1)
		if len(p.Balls) < 30 || len(p.Balls) > 2*mostInSlice {
			t.Fatalf("%d balls", len(p.Balls))
		}
		// Along [110], half of the bonds lie in the plane of the picture, and the rest at 54.7° to it.
		for _, stick := range p.Sticks {
			v := p.vector(stick)
			elevation := math.Asin(math.Abs(v[2])/v.Norm()) * 180 / math.Pi
			if math.Abs(v.Norm()-1.5446) > 1e-3 || min(elevation, math.Abs(elevation-54.7)) > 6.5 {
				t.Fatalf("a bond of %.3f Å stands at %.0f° to the picture", v.Norm(), elevation)
			}
		}
	}
}

func TestLayersOfGraphiteLieLevel(t *testing.T) {
	p := posed(crystaltest.Disguised(crystaltest.Graphite(), rand.New(rand.NewPCG(2, 2))), -1)
	steepest := 0.0
	for _, stick := range p.Sticks {
		v := p.vector(stick)
		steepest = max(steepest, math.Abs(v[1])/v.Norm())
	}
	if steepest < 0.2 || steepest > 0.45 {
		t.Errorf("the steepest bond rises by %.2f of its length, want layers that are tilted just enough to show their rings", steepest)
	}
}

func TestCellKeepsItsShape(t *testing.T) {
	var lengths []float64
	for _, edge := range posed(crystaltest.Cubic(3.3, "Po 0 0 0"), -1).Edges {
		lengths = append(lengths, math.Round(1e6*edge[1].Sub(edge[0]).Norm())/1e6)
	}
	if !slices.Equal(lengths, slices.Repeat([]float64{3.3}, 12)) {
		t.Errorf("edges of %v", lengths)
	}
}

func TestIceShowsWholeMoleculesAndHydrogenBonds(t *testing.T) {
	p := posed(crystaltest.Ice(), -1)
	oxygens := p.count(func(b Ball) bool { return b.Element == 8 })
	covalent := len(slices.DeleteFunc(slices.Clone(p.Sticks), func(s Stick) bool { return s.HydrogenBond }))
	if oxygens < 5 || len(p.Balls) != 3*oxygens || covalent != 2*oxygens || len(p.Sticks) < covalent+4 {
		t.Errorf("%d balls, %d oxygens, %d bonds, %d hydrogen bonds", len(p.Balls), oxygens, covalent, len(p.Sticks)-covalent)
	}
}

func TestMoleculeInABoxIsWholeAloneAndFaceOn(t *testing.T) {
	water := crystaltest.Cubic(20, "O 0 0 0; H .048 0 0; H .988 0 .0465")
	p := posed(water, -1, 1)
	if len(p.Balls) != 3 || len(p.Sticks) != 2 || p.Edges != nil || p.count(func(b Ball) bool { return b.Marked }) != 1 {
		t.Fatalf("%+v", p)
	}
	for _, stick := range p.Sticks {
		if v := p.vector(stick); math.Abs(v[2]) > 0.2 {
			t.Errorf("a bond points out of the picture: %v", v)
		}
	}
}

func TestViewIsNoMirrorImage(t *testing.T) {
	s := crystaltest.Molecule("C 0 0 0; H .63 .63 .63; F -.8 -.8 .8; Cl -1 1 -1; Br 1.1 -1.1 -1.1")
	hand := func(at func(i int) atoms.Vec) float64 {
		return at(1).Sub(at(0)).Dot(at(2).Sub(at(0)).Cross(at(3).Sub(at(0))))
	}
	p := posed(s, -1)
	if got, want := hand(func(i int) atoms.Vec { return p.Balls[i].At }), hand(func(i int) atoms.Vec { return s.Positions[i] }); math.Abs(got-want) > 1e-9 {
		t.Errorf("the triple product is %g, want %g", got, want)
	}
}

func TestEnvironmentHasAllNeighboursOfOneCentre(t *testing.T) {
	for want, s := range map[int]*atoms.Structure{4: crystaltest.Diamond(), 6: crystaltest.Rutile(), 12: crystaltest.FaceCentred(3.61, "Cu 0 0 0")} {
		p := posed(s, 0)
		bonded := len(slices.DeleteFunc(slices.Clone(p.Sticks), func(s Stick) bool { return s.From != 0 }))
		if marked := p.count(func(b Ball) bool { return b.Marked }); bonded != want || marked != 1 || !p.Balls[0].Marked {
			t.Errorf("%s: %d marked, with %d bonds; want 1 with %d", s.Formula(), marked, bonded, want)
		}
	}
}

func TestOddStructuresGiveFinitePictures(t *testing.T) {
	slab, wire, tall := crystaltest.Graphite(), crystaltest.Cubic(1.3, "C 0 0 0"), crystaltest.Crystal(crystaltest.Tetragonal(2.5, 60), "Cu 0 0 0")
	slab.Cell.Periodic[2], slab.Cell.Vectors[2] = false, atoms.Vec{}
	wire.Cell = atoms.Cell{Vectors: [3]atoms.Vec{{1.3, 0, 0}}, Periodic: [3]bool{true}}
	for name, s := range map[string]*atoms.Structure{
		"slab": slab, "wire": wire, "vacuum": tall, "atom": crystaltest.Molecule("Ar 0 0 0"), "argon": crystaltest.FaceCentred(5.3, "Ar 0 0 0"),
		"large": crystaltest.Repeated(crystaltest.Quartz(), [3]int{8, 8, 8}),
	} {
		for centre := -1; centre <= 0; centre++ {
			p := posed(s, centre)
			if n := p.count(func(b Ball) bool { return b.At.Norm() < 1e3 }); n == 0 || n != len(p.Balls) || n > mostInCluster {
				t.Errorf("%s, centre %d: %d of %d balls are in place", name, centre, n, len(p.Balls))
			}
		}
	}
}
