package pymatgen

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/jsonio"
	"soapmap/internal/structio/parse"
)

func readStructure(structure gjson.Result, refuseDisorder bool) (*atoms.Structure, error) {
	s := &atoms.Structure{}
	var err error
	if lattice := structure.Get("lattice"); lattice.IsObject() {
		if s.Cell, err = readLattice(lattice); err != nil {
			return nil, err
		}
	}
	var properties siteProperties
	partial := 0
	for index, site := range structure.Get("sites").ForEach {
		e, occupancy, isFull, err := majority(site.Get("species"))
		var position atoms.Vec
		if err == nil {
			position, err = positionOf(site, s.Cell)
		}
		if err == nil && !isFull && refuseDisorder {
			err = errors.New("it is partly occupied; set input.disorder to majority to keep the likeliest atoms")
		}
		if err != nil {
			return nil, fmt.Errorf("site %d: %w", index.Int(), err)
		}
		if !isFull {
			partial++
		}
		if occupancy >= 0.5 {
			properties.add(site.Get("properties"), s.Len())
			s.Elements, s.Positions = append(s.Elements, e), append(s.Positions, position)
		}
	}
	if partial > 0 {
		s.Warn("partial occupancy on %d sites: each has its likeliest element, or is left out if it is less than half full", partial)
	}
	properties.attach(s)
	return s, nil
}

func readLattice(lattice gjson.Result) (atoms.Cell, error) {
	cell := atoms.Cell{Periodic: [3]bool{true, true, true}}
	matrix := jsonio.Numbers(lattice.Get("matrix"))
	if len(matrix) != 9 {
		return cell, fmt.Errorf("the lattice's matrix has %d numbers and needs 9", len(matrix))
	}
	pbc := jsonio.Numbers(lattice.Get("pbc"))
	for axis := range cell.Vectors {
		cell.Vectors[axis], cell.Periodic[axis] = atoms.Vec(matrix[3*axis:]), len(pbc) != 3 || pbc[axis] != 0
	}
	return cell, nil
}

// majority returns a site's likeliest element, and the sum of its occupancies.
func majority(species gjson.Result) (e atoms.Element, sum float64, isFull bool, err error) {
	var shares [atoms.LastElement + 1]float64 // Fe2+ and Fe3+ are one element
	for _, one := range species.ForEach {
		symbol := []byte(one.Get("element").Str)
		element, share := parse.Symbol(symbol), 1.0
		if element == 0 {
			return 0, 0, false, errors.New(parse.UnknownElement(symbol))
		}
		if occupancy := one.Get("occu"); occupancy.Exists() {
			share = occupancy.Float()
		}
		if shares[element], sum = shares[element]+share, sum+share; e == 0 || shares[element] > shares[e] {
			e = element
		}
	}
	if e == 0 {
		return 0, 0, false, errors.New(`it has no "species"`)
	}
	return e, sum, shares[e] > 0.999, nil
}

// positionOf prefers fractional coordinates, as pymatgen does.
func positionOf(site gjson.Result, cell atoms.Cell) (atoms.Vec, error) {
	if abc := jsonio.Numbers(site.Get("abc")); len(abc) == 3 && cell.HasVectors() {
		return cell.Cartesian(atoms.Vec(abc)), nil
	}
	if xyz := jsonio.Numbers(site.Get("xyz")); len(xyz) == 3 {
		return atoms.Vec(xyz), nil
	}
	return atoms.Vec{}, errors.New(`it has neither three numbers "xyz", nor "abc" and a lattice`)
}

// siteProperties gathers the properties that every site has, in one width.
type siteProperties struct {
	names   []string
	columns map[string]*column
}

type column struct {
	items        []any
	width, count int
}

func (p *siteProperties) add(object gjson.Result, atom int) {
	if !object.IsObject() {
		return
	}
	for key, value := range object.ForEach {
		c := p.columns[key.Str]
		if c == nil && atom == 0 && key.Str != "" && len(p.names) < jsonio.MaxProperties {
			if p.columns == nil {
				p.columns = map[string]*column{}
			}
			c = &column{width: len(jsonio.Flatten(nil, value))}
			p.names, p.columns[key.Str] = append(p.names, key.Str), c
		}
		if c != nil && c.count == atom {
			if c.items = jsonio.Flatten(c.items, value); len(c.items) == (atom+1)*c.width {
				c.count++
			}
		}
	}
}

func (p *siteProperties) attach(s *atoms.Structure) {
	for _, name := range p.names {
		c := p.columns[name]
		if c.count != s.Len() || c.width == 0 || len(c.items) != c.count*c.width {
			continue
		}
		if values := parse.Array(c.items); values != nil {
			s.AtomProperties = append(s.AtomProperties, atoms.AtomProperty{Name: strings.Clone(name), Width: c.width, Values: values})
		}
	}
}
