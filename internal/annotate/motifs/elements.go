package motifs

import (
	"math"
	"slices"

	"soapmap/internal/annotate/bonds"
	"soapmap/internal/atoms"
)

// blocks are the families of the periodic table that a set of many elements is read by.
var blocks = [...]struct {
	name, noun string
	ranges     [][2]atoms.Element
}{
	{"alkali_metal", "alkali metal$", [][2]atoms.Element{{3, 3}, {11, 11}, {19, 19}, {37, 37}, {55, 55}, {87, 87}}},
	{"alkaline_earth", "alkaline-earth metal$", [][2]atoms.Element{{4, 4}, {12, 12}, {20, 20}, {38, 38}, {56, 56}, {88, 88}}},
	{"early_transition_metal", "early transition metal$ (groups 3 to 5)", [][2]atoms.Element{{21, 23}, {39, 41}, {57, 57}, {72, 73}}},
	{"middle_transition_metal", "middle transition metal$ (groups 6 to 8)", [][2]atoms.Element{{24, 26}, {42, 44}, {74, 76}}},
	{"late_transition_metal", "late transition metal$ (groups 9 to 12)", [][2]atoms.Element{{27, 30}, {45, 48}, {77, 80}}},
	{"p_block_metal", "p-block metal$", [][2]atoms.Element{{13, 13}, {31, 31}, {49, 50}, {81, 84}}},
	{"f_block_metal", "f-block metal$", [][2]atoms.Element{{58, 71}, {89, 103}}},
	{"halogen", "halogen$", [][2]atoms.Element{{9, 9}, {17, 17}, {35, 35}, {53, 53}}},
}

// blockOf holds an index into blocks, from 1.
var blockOf = func() (of [atoms.LastElement + 1]int) {
	for i, b := range blocks {
		for _, r := range b.ranges {
			for e := r[0]; e <= r[1]; e++ {
				of[e] = i + 1
			}
		}
	}
	return of
}()

// pauling holds the electronegativities up to plutonium; 0 where there is none.
var pauling = [atoms.LastElement + 1]float64{
	0, 2.20, 0,
	0.98, 1.57, 2.04, 2.55, 3.04, 3.44, 3.98, 0,
	0.93, 1.31, 1.61, 1.90, 2.19, 2.58, 3.16, 0,
	0.82, 1.00, 1.36, 1.54, 1.63, 1.66, 1.55, 1.83, 1.88, 1.91, 1.90, 1.65, 1.81, 2.01, 2.18, 2.55, 2.96, 3.00,
	0.82, 0.95, 1.22, 1.33, 1.60, 2.16, 1.90, 2.20, 2.28, 2.20, 1.93, 1.69, 1.78, 1.96, 2.05, 2.10, 2.66, 2.60,
	0.79, 0.89, 1.10, 1.12, 1.13, 1.14, 1.13, 1.17, 1.20, 1.20, 1.10, 1.22, 1.23, 1.24, 1.25, 1.10, 1.27,
	1.30, 1.50, 2.36, 1.90, 2.20, 2.20, 2.28, 2.54, 2.00, 1.62, 1.87, 2.02, 2.00, 2.20, 2.20,
	0.79, 0.90, 1.10, 1.30, 1.50, 1.38, 1.36, 1.28,
}

// isCation holds for metals and metalloids.
func isCation(e atoms.Element) bool { return bonds.IsMetal(e) || bonds.IsMetalloid(e) }

// The measures of an ionic compound, which index ionics.
const (
	cationElectronegativity = iota
	anionElectronegativity
	tightSiteElectronegativity
	wideSiteElectronegativity
	wideSiteRadius
)

var ionics = [...]words{
	cationElectronegativity:    {name: "metal_electronegativity", noun: "electronegativity of the metals"},
	anionElectronegativity:     {name: "nonmetal_electronegativity", noun: "electronegativity of the non-metals"},
	tightSiteElectronegativity: {name: "tight_site_electronegativity", noun: "electronegativity of the metal in the tightest site"},
	wideSiteElectronegativity:  {name: "wide_site_electronegativity", noun: "electronegativity of the metal in the widest site"},
	wideSiteRadius:             {name: "wide_site_radius", noun: "radius of the metal in the widest site", unit: "Å"},
}

func (c *census) addElement(e atoms.Element) {
	c.add(newKey(ofElement, e), 1)
	if blockOf[e] > 0 {
		c.add(newKey(block, 0, blockOf[e]-1), 1)
	}
	switch {
	case pauling[e] == 0:
	case isCation(e):
		c.add(newKey(ionic, 0, cationElectronegativity), pauling[e])
	case !c.organic:
		c.add(newKey(ionic, 0, anionElectronegativity), pauling[e])
	}
}

// addCationSites tells which of a crystal's cations has the most room and which
// the least, as on the A and B sites of a perovskite or a spinel.
func (c *census) addCationSites() {
	tightest, widest, least, most := atoms.Element(0), atoms.Element(0), math.Inf(1), 0.0
	for atom, e := range c.Elements {
		if !isCation(e) || pauling[e] == 0 {
			continue
		}
		var room float64
		for _, b := range c.Of(atom) {
			room += b.Length / float64(c.fold(atom))
		}
		if room == 0 { // too wide for any bond
			room = math.MaxFloat64
		}
		if room < least {
			tightest, least = e, room
		}
		if room > most {
			widest, most = e, room
		}
	}
	if widest > 0 && c.Cell.IsPeriodic() && slices.ContainsFunc(c.Elements, func(e atoms.Element) bool { return !isCation(e) }) {
		c.add(newKey(ionic, 0, tightSiteElectronegativity), pauling[tightest])
		c.add(newKey(ionic, 0, wideSiteElectronegativity), pauling[widest])
		c.add(newKey(ionic, 0, wideSiteRadius), widest.CovalentRadius())
	}
}

var elementNames = map[atoms.Element]string{
	1: "hydrogen", 5: "boron", 6: "carbon", 7: "nitrogen", 8: "oxygen", 9: "fluorine",
	14: "silicon", 15: "phosphorus", 16: "sulfur", 17: "chlorine",
}

// ElementName spells out the elements whose symbols are easily lost in a sentence.
func ElementName(e atoms.Element) string {
	if name, ok := elementNames[e]; ok {
		return name
	}
	return e.String()
}
