package motifs

import (
	"fmt"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
)

// words names a descriptor. In noun, # stands where a count needs the word
// "atom"; in counted, which replaces noun in a count, $ stands for a plural's s.
type words struct{ name, noun, counted, unit string }

var numerals = [...]string{"no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"}

func numeral(n int) string {
	if n < len(numerals) {
		return numerals[n]
	}
	return strconv.Itoa(n)
}

func folded(n int) string {
	switch n {
	case 0:
		return "unbonded"
	case 1:
		return "terminal"
	}
	return numeral(n) + "-fold"
}

// siteNoun leaves out that hydrogen is terminal.
func siteNoun(e atoms.Element, fold int) string {
	if e == hydrogen && fold == 1 {
		return e.String()
	}
	return folded(fold) + " " + e.String()
}

var networks = [...]words{
	{name: "in_molecule", noun: "atoms in separate molecules", counted: "non-hydrogen atom$"},
	{name: "in_chain", noun: "atoms in chains or ribbons", counted: "atom$ in chains or ribbons"},
	{name: "in_layer", noun: "atoms in separate layers", counted: "atom$ in separate layers"},
	{name: "in_framework", noun: "atoms in a 3D framework", counted: "atom$ in a 3D framework"},
}

// words gives k's. elements are those of the structure whose atoms a numbered key names.
func (k key) words(elements []atoms.Element) words {
	e, n := k.element(), k.argument(0)
	other, f := atoms.Element(n), fmt.Sprintf
	atom := func(i int) string { return f("%v%d", elements[k.argument(i)], k.argument(i)) }
	switch k.kind() {
	case ofElement:
		return words{name: f("element_%v", e), noun: ElementName(e) + "#"}
	case lattice:
		return words{name: f("%v_%s_like", e, lattices[n]), noun: f("%s-like %s#", lattices[n], ElementName(e))}
	case functional:
		return words{name: groups[n].name, noun: groups[n].atom, counted: groups[n].counted}
	case site:
		if e == hydrogen && n == 0 { // in hot dynamics, a bond that is stretched beyond the rule
			return words{name: "H_0fold", noun: "hydrogen# with no intact bond"}
		}
		return words{name: f("%v_%dfold", e, n), noun: f("%s %s#", folded(n), ElementName(e))}
	case oneAmide:
		return words{name: f("cis_amide_%s_%s", atom(0), atom(1)), noun: f("a cis amide bond at %s–%s", atom(0), atom(1))}
	case hydrogenBond:
		if k == anyStrong {
			return words{name: "hbond", noun: "H in strong hydrogen bonds", counted: "strong hydrogen bond$"}
		}
		acceptor := atoms.Element(k.argument(1))
		bond := f("%v–H···%v hydrogen bond", other, acceptor)
		return words{name: f("hbond_%vH_%v", other, acceptor), noun: "H in " + bond + "s", counted: bond + "$"}
	case ring:
		rings := f(" in %s-membered rings", numeral(n))
		if e == 0 {
			return words{name: f("ring_%d", n), noun: "atoms" + rings, counted: "atom$" + rings}
		}
		return words{name: f("%v_ring_%d", e, n), noun: f("%v#%s of tetrahedra", e, rings)}
	case sharedEdges:
		edges := map[bool]string{true: "edge", false: "edges"}[n == 1]
		return words{name: f("%v_shares_%d_edges", e, n), noun: f("%v# sharing %s %s", e, numeral(n), edges)}
	case sharing:
		part := map[int]string{2: "edge", 3: "face"}[n]
		return words{name: f("%v_shared_%ss", e, part), counted: f("shared polyhedral %s$", part)}
	case block:
		return words{name: blocks[n].name, noun: blocks[n].noun}
	case network:
		return networks[n]
	case angleStrain:
		return words{name: f("%v_angle_strain", e), noun: "bond-angle strain at " + ElementName(e), unit: "°"}
	case bridgeAngle:
		if e == silicon {
			return words{name: "Si_O_Si_angle", noun: "Si–O–Si angle", unit: "°"}
		}
		return words{name: f("%v_O_angle", e), noun: f("angle at the bridging O of %v", e), unit: "°"}
	case overall:
		return words{name: overalls[n].name, noun: overalls[n].label, unit: overalls[n].unit}
	case ionic:
		return ionics[n]
	case coordination:
		return words{name: f("%v_coordination", e), noun: "coordination number of " + ElementName(e)}
	case eclipsed:
		return words{name: f("%v_eclipsed", e), noun: f("four-fold %v# with an eclipsed bond", e)}
	case bondsTo:
		return words{name: f("%v_%v_bonds", e, other), counted: f("%v–%v bond$", e, other)}
	case environment:
		return k.environmentWords()
	case sitePair:
		other, fold := atoms.Element(k.argument(1)), k.argument(2)
		return words{name: f("%v_%dfold_on_%v_%dfold", e, n, other, fold), noun: siteNoun(e, n) + "# bonded to " + siteNoun(other, fold)}
	case dihedral:
		quartet := []string{atom(0), atom(1), atom(2), atom(3)}
		return words{name: sectors[e].name + "_" + strings.Join(quartet, "_"), noun: sectors[e].noun + " dihedral " + strings.Join(quartet, "–")}
	default:
		return words{name: f("%v_%v_length", e, other), noun: f("%v–%v bond length", e, other), unit: "Å"}
	}
}

func (k key) environmentWords() words {
	name := k.element().String() + "_on_"
	var parts []string
	for i := 0; i < 4 && k.argument(i) > 0; i++ {
		e, count := atoms.Element(k.argument(i)>>countBits).String(), k.argument(i)&(1<<countBits-1)
		if name += e; count > 1 {
			name, e = name+strconv.Itoa(count), strconv.Itoa(count)+" "+e
		}
		parts = append(parts, e)
	}
	list := parts[len(parts)-1]
	if len(parts) == 1 && k.argument(0)&(1<<countBits-1) == 1 {
		return words{name: name, noun: siteNoun(k.element(), 1) + "# bonded to " + list}
	}
	if len(parts) > 1 {
		list = strings.Join(parts[:len(parts)-1], ", ") + " and " + list
	}
	return words{name: name, noun: k.element().String() + "# bonded to " + list}
}
