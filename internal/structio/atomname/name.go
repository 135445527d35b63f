// Package atomname finds elements from the names that force fields give atoms,
// where CA is mostly a carbon and sometimes calcium.
package atomname

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Reading is what a name may stand for. The zero value is a site that is no
// atom, such as the charge of a four-site water.
type Reading struct {
	Element atoms.Element
	// IfAlone, unless 0, is the element if no atom is within a bond of this one.
	IfAlone atoms.Element
}

// Residues of proteins and nucleic acids hold H, C, N, O, P and S only.
const residues = " ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL" +
	" HID HIE HIP HSD HSE HSP CYX CYM ASH GLH LYN HYP ACE NME A C G U DA DC DG DT "

// ions are named after no symbol in CHARMM.
var ions = map[string]string{"SOD": "Na", "POT": "K", "CLA": "Cl", "CAL": "Ca", "CES": "Cs", "LIT": "Li", "RUB": "Rb", "BAR": "Ba", "CAD": "Cd"}

// curium is the last element that a name may mean: NH, OG and SG mean none after it.
const curium = 96

// Read interprets an atom's name. The residue's may be empty.
func Read(name, residue []byte) (Reading, error) {
	letters := parse.Letters(bytes.TrimLeft(name, "0123456789")) // 1HB is HB1
	upper, group := strings.ToUpper(string(letters)), strings.ToUpper(string(parse.Letters(residue)))
	inPolymer := len(residue) > 0 && strings.Contains(residues, " "+string(residue)+" ")
	one, two := parse.Symbol(letters[:min(1, len(letters))]), atoms.Element(0)
	if len(letters) >= 2 {
		if two = parse.Symbol(letters[:2]); two > curium {
			two = 0
		}
	}
	switch {
	case upper == "BB" && inPolymer, upper == "W" && string(residue) == "W", string(name) == "PO4":
		return Reading{}, fmt.Errorf("%s is a coarse-grained bead, which has no element; map the model back to atoms", textio.Quote(name))
	case isVirtual(upper, inPolymer), upper == "OM" && (group == "SWM" || group == "TIP"):
		return Reading{}, nil
	case upper == group && ions[upper] != "":
		return Reading{Element: parse.Symbol([]byte(ions[upper]))}, nil
	case two != 0 && upper == group && len(upper) == 2, two != 0 && (one == 0 || IsNeverOrganic(two)):
		return Reading{Element: two}, nil
	case one == 0 || upper[0] == 'T' && upper != "T" && two == 0:
		return Reading{}, errors.New(parse.UnknownElement(name))
	case two == 0, inPolymer && bondLimit(one) > 0:
		return Reading{Element: one}, nil
	case bondLimit(one) == 0 || upper[0] == 'T': // TI is no tritium
		return Reading{Element: two}, nil
	}
	return Reading{one, two}, nil
}

// isVirtual knows extra charges, lone pairs, dummy masses and Drude particles.
func isVirtual(letters string, inPolymer bool) bool {
	return slices.Contains([]string{"M", "MW", "EP", "EPW", "DU", "DUM", "DOH"}, letters) ||
		strings.HasPrefix(letters, "LP") || inPolymer && strings.HasPrefix(letters, "M") && letters != "MG"
}

// IsNeverOrganic reports whether a name that starts with this symbol means it
// for certain: no force field calls a carbon CL.
func IsNeverOrganic(e atoms.Element) bool {
	return slices.Contains([]string{"Cl", "Br", "Si", "Se", "Fe"}, e.String())
}

// bondLimit is a distance in Å within which an organic atom has a neighbour,
// and the metal with the same first letter has none. It is 0 for other elements.
func bondLimit(e atoms.Element) float64 {
	switch e.String() {
	case "H":
		return 1.45
	case "B", "C", "N", "O", "F":
		return 1.62
	case "P":
		return 1.75
	case "S":
		return longestBond
	}
	return 0
}

const longestBond = 1.87
