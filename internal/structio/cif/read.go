// Package cif reads crystal structures from CIF 1.1 and 2.0: it expands the
// listed sites by symmetry, and settles their disorder.
package cif

import (
	"soapmap/internal/atoms"
	"soapmap/internal/structio/cif/symmetry"
	"soapmap/internal/structio/parse"
)

// BlockProperty names the property that holds the name of a frame's data block.
const BlockProperty = "data_block"

// Read emits a frame for each data block that has atom sites.
func Read(src *parse.Source) error {
	l := &lexer{Source: src}
	for l.advance(); l.more; {
		b, err := readBlock(l)
		if err != nil {
			return err
		}
		if b.fault == nil && b.column(coordinateTags...) == nil {
			if !l.more && src.Frame == 0 {
				return src.Errorf("the file has no atom sites (_atom_site_fract_x or _atom_site_Cartn_x), or is cut short before them")
			}
			continue
		}
		var s *atoms.Structure
		if err = b.fault; err == nil && src.Wanted(src.Frame) {
			s, err = b.structure()
		}
		if !src.Emit(s, err) {
			return nil
		}
	}
	return l.err
}

func (b *block) structure() (*atoms.Structure, error) {
	s := &atoms.Structure{Line: b.line, Properties: b.numbers}
	if b.name != "" {
		s.SetProperty(BlockProperty, b.name)
	}
	var err error
	if s.Cell, err = b.cell(); err != nil {
		return nil, err
	}
	stated := b.formula()
	sites, err := b.sites(s, stated)
	if err != nil {
		return nil, err
	}
	choices := []choice{{operators: []symmetry.Operator{symmetry.Identity}}}
	if s.Cell.IsPeriodic() {
		if choices, err = b.symmetry(s); err != nil {
			return nil, err
		}
	}
	images, err := b.expandBest(s, sites, choices, stated)
	if err != nil {
		return nil, err
	}
	if conflict := stated.conflict(images); conflict != "" {
		s.Warn("%s", conflict)
	}
	if images, err = b.settleDisorder(s, images); err != nil {
		return nil, err
	}
	s.Elements, s.Positions = make([]atoms.Element, len(images)), make([]atoms.Vec, len(images))
	for i, image := range images {
		s.Elements[i], s.Positions[i] = image.element, image.position
	}
	return s, nil
}

// cell returns no cell for a molecule in Cartesian coordinates.
func (b *block) cell() (atoms.Cell, error) {
	isCartesian := b.column(fractionalTag) == nil
	if isCartesian && b.column("cell_length_a", "cell_length_b", "cell_length_c") == nil {
		return atoms.Cell{}, nil
	}
	var lengths atoms.Vec
	angles := atoms.Vec{90, 90, 90} // the dictionary's default
	for axis, angle := range []string{"alpha", "beta", "gamma"} {
		tag := "cell_length_" + string(rune('a'+axis))
		v := b.value(tag)
		var ok bool
		if lengths[axis], ok = v.number(); !ok || lengths[axis] <= 0 {
			return atoms.Cell{}, b.ErrorAt(v.line, "_%s is %q; the cell needs a positive length in Å here", tag, v.text)
		}
		if v = b.value("cell_angle_" + angle); b.items["cell_angle_"+angle] != nil {
			if angles[axis], ok = v.number(); !ok {
				return atoms.Cell{}, b.ErrorAt(v.line, "_cell_angle_%s is %q; the cell needs an angle in degrees here", angle, v.text)
			}
		}
	}
	if isCartesian && lengths == (atoms.Vec{1, 1, 1}) { // the Protein Data Bank's way to say "no crystal"
		return atoms.Cell{}, nil
	}
	cell := atoms.CellFromParameters(lengths, angles)
	if err := parse.CheckCell(cell); err != nil {
		return cell, b.ErrorAt(b.value("cell_length_a").line, "%v", err)
	}
	return cell, nil
}
