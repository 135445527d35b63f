package cif

import (
	"cmp"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
	"soapmap/internal/structio/parse"
)

const (
	hydrogen atoms.Element = 1
	carbon   atoms.Element = 6
	nitrogen atoms.Element = 7
	oxygen   atoms.Element = 8
	// fermium is the first of the elements of which no crystal has been made.
	fermium atoms.Element = 100
)

// leadingLetters passes over the digits and brackets of 1HB or (OH)1.
func leadingLetters(name string) string {
	return string(parse.Letters([]byte(strings.TrimLeft(name, "0123456789([<*_ "))))
}

// isDummy recognises difference peaks, centroids, lone pairs and ghosts.
func isDummy(name string) bool {
	letters := leadingLetters(name)
	return letters == "Cg" || slices.Contains([]string{"q", "x", "du", "dum", "dummy", "bq", "lp", "cnt", "cent", "vac"}, strings.ToLower(letters))
}

// namer finds the elements of type symbols and labels.
type namer struct {
	// known are the elements of the formula and of the list of atom types.
	known [atoms.LastElement + 1]bool
	// mixedCase is set if a label is written like Ca1, so that CA1 is not calcium.
	mixedCase bool
}

// read returns an element, or 0. If the name may as well mean a light atom, as
// CA may mean carbon, that is the rival.
func (n *namer) read(name string, isLabel bool) (element, rival atoms.Element) {
	letters := []byte(leadingLetters(name))
	lower := strings.ToLower(string(letters))
	switch {
	case len(letters) == 0, isLabel && lower[0] == 't' && parse.Symbol(letters[:min(2, len(letters))]) <= hydrogen:
		return 0, 0 // T1 is a tetrahedral site, not tritium
	case strings.HasPrefix(lower, "wat"), !isLabel && water().MatchString(name):
		return oxygen, 0
	case n.isGroup(name, letters):
		return parse.Symbol(letters[:1]), 0
	case !isLabel && parse.Symbol(letters) != 0, len(letters) == 1:
		if lower == "w" && isLabel && n.known[oxygen] && !n.known[parse.Symbol(letters)] {
			return oxygen, 0 // water
		}
		return parse.Symbol(letters), 0
	}
	one, two := parse.Symbol(letters[:1]), parse.Symbol(letters[:2])
	isLight := slices.Contains([]atoms.Element{hydrogen, carbon, nitrogen, oxygen}, one)
	switch capitals := letters[1] < 'a'; {
	case two == 0 && !isLight && !capitals && !n.known[one] && len(letters) == 2 && !isLabel:
		return 0, 0
	case one == 0 || two == 0:
		return one + two, 0
	case n.known[one] && !n.known[two]:
		return one, 0
	case n.known[two] && !n.known[one], !capitals && letters[0] < 'a':
		return two, 0
	case n.mixedCase && capitals:
		return one, 0
	case isLight:
		return two, one
	}
	return two, 0
}

// water matches the type symbols of water and hydronium. As a label, H2O is as
// often the second hydrogen of an oxygen.
var water = lazy.Regexp(`^\(?[HD][23]O`)

// isGroup recognises NH4, NO3, BH4 and CN, which only look like superheavy elements.
func (n *namer) isGroup(name string, letters []byte) bool {
	if len(letters) < 2 || parse.Symbol(letters[:1]) == 0 {
		return false
	}
	e := parse.Symbol(letters[:2])
	return e >= fermium && (letters[1] < 'a' || name != e.String() && !n.known[e])
}

func (b *block) assignElements(s *atoms.Structure, sites []site, stated formula) error {
	var n namer
	for e := range stated.counts {
		n.known[e] = true
	}
	for _, v := range b.items["atom_type_symbol"] {
		n.known[parse.Label([]byte(v.text))] = true
	}
	n.known[0] = false
	n.mixedCase = slices.ContainsFunc(sites, func(s site) bool {
		return len(s.label) > 1 && s.label[0] < 'a' && s.label[1] >= 'a' && parse.Symbol([]byte(s.label[:2])) != 0
	})
	rivals := map[int]atoms.Element{}
	for i := range sites {
		site := &sites[i]
		var rival atoms.Element
		// A type symbol that repeats the label is a label.
		name := cmp.Or(site.symbol, site.label)
		if site.element, rival = n.read(name, name == site.label && parse.Symbol([]byte(site.symbol)) == 0); site.element == 0 {
			return b.ErrorAt(site.line, "%s", parse.UnknownElement([]byte(name)))
		}
		if rival != 0 {
			rivals[i] = rival
		}
	}
	if len(rivals) > 0 {
		decideByBonds(s, sites, rivals)
	}
	return nil
}

// decideByBonds gives a site its light rival if a neighbour is too close for the
// heavy element: CA is carbon at 1.5 Å from another atom, and calcium at 2.3 Å.
func decideByBonds(s *atoms.Structure, sites []site, rivals map[int]atoms.Element) {
	const sharedSite, lightRadius, reach = 0.6, 0.7, 2.4 // Å
	var grid atoms.Grid
	grid.Reset(s.Cell, reach, len(sites))
	axes := s.Cell.Completed()
	for _, site := range sites {
		grid.Add(axes.Cartesian(site.coordinates))
	}
	var readings []string
	for i := range sites {
		site := &sites[i]
		if rivals[i] == 0 {
			continue
		}
		shortest := max(1.55, 0.75*(site.element.CovalentRadius()+lightRadius))
		grid.Near(axes.Cartesian(site.coordinates), func(_ int, distance float64) bool {
			if distance > sharedSite && distance < shortest {
				site.element = rivals[i]
			}
			return site.element != rivals[i]
		})
		readings = append(readings, site.label+" as "+site.element.String())
	}
	s.Warn("ambiguous labels were read by their bond lengths: %s; add _atom_site_type_symbol to be sure", parse.Some(readings, len(readings)))
}
