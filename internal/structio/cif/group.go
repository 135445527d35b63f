package cif

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/cif/symmetry"
)

const magneticCentringTag = "space_group_symop_magn_centering_xyz"

var operatorTags = []string{
	"space_group_symop_operation_xyz", "symmetry_equiv_pos_as_xyz", "symmetry_equiv_pos_xyz",
	"space_group_symop_magn_operation_xyz",
}

// choice is a set of operators that the block may mean.
type choice struct {
	operators []symmetry.Operator
	origin    string // set if the origin was left open
}

// symmetry takes the listed operators, else the Hall symbol, else the
// Hermann-Mauguin symbol, else the number.
func (b *block) symmetry(s *atoms.Structure) ([]choice, error) {
	hall := b.value("space_group_name_hall", "symmetry_space_group_name_hall")
	name := b.value("space_group_name_h-m_alt", "symmetry_space_group_name_h-m", "space_group_name_h-m_full", "space_group_name_h-m")
	number := b.value("space_group_it_number", "symmetry_int_tables_number")
	n, _ := number.number()
	if reference := b.value("space_group_name_h-m_ref"); name.text == "" && reference.text != "" {
		if group := b.groupOfReference(reference.text); group == 0 {
			name = reference
		} else {
			number, n = reference, float64(group)
		}
	}
	named := symmetry.ByName(name.text)
	if listed := b.column(operatorTags...); listed != nil {
		operators, err := b.listedOperators(listed)
		if err == nil {
			doubtOperators(s, operators, named, name.text)
		}
		return []choice{{operators: operators}}, err
	}
	if hall.text != "" {
		operators, err := symmetry.FromHall(hall.text)
		switch {
		case err == nil && symmetry.Fit(operators, s.Cell):
			return []choice{{operators: operators}}, nil
		case name.text == "" && number.text == "":
			return nil, b.ErrorAt(hall.line, "the Hall symbol %q is unknown, or does not fit the cell; list the symmetry operators", hall.text)
		}
		s.Warn("the Hall symbol %q is unknown, or does not fit the cell, and is ignored", hall.text)
	}
	numbered := symmetry.ByNumber(int(n))
	switch {
	case named != nil:
		if numbered != nil && named[0].Number != int(n) {
			s.Warn("the space group %q is not number %s; the symbol is used", name.text, number.text)
		}
		return b.settingsFor(s, named, name)
	case numbered != nil && (name.text == "" || strings.EqualFold(name.text[:1], numbered[0].Name[:1])):
		choices, err := b.settingsFor(s, numbered, number)
		if name.text != "" {
			s.Warn("the space group %q is unknown, so the standard setting of number %s is assumed", name.text, number.text)
		} else if numbered[0].Name != numbered[len(numbered)-1].Name && n > 2 && n < 75 && !b.namesSetting(numbered) {
			s.Warn("the setting of the space group is in doubt, as only its number or reference symbol is given; the first that fits the cell is assumed")
		}
		return choices, err
	case name.text != "":
		return nil, b.ErrorAt(name.line, "the space group %q is unknown; correct the symbol, or list the symmetry operators", name.text)
	case number.text != "":
		return nil, b.ErrorAt(number.line, "the number of the space group is %q, and must be from 1 to 230", number.text)
	}
	s.Warn("no symmetry is given, so P1 is assumed: the cell holds the listed sites only")
	return []choice{{operators: []symmetry.Operator{symmetry.Identity}}}, nil
}

// groupOfReference returns the number of the group, which is all that the symbol
// of its reference setting tells. It returns 0 for a symbol that the file can
// only mean as that of its own axes or origin.
func (b *block) groupOfReference(symbol string) int {
	named := symmetry.ByName(symbol)
	if named == nil || named[0].Name != symmetry.ByNumber(named[0].Number)[0].Name || strings.Contains(symbol, ":") && b.settingCode() == "" {
		return 0
	}
	return named[0].Number
}

func (b *block) settingCode() string { return b.value("space_group_it_coordinate_system_code").text }

// namesSetting reports whether the block's code picks among the settings.
func (b *block) namesSetting(settings []*symmetry.Setting) bool {
	code := b.settingCode()
	return code == "abc" || code != "" && len(symmetry.WithChoice(settings, code)) < len(settings)
}

// settingsFor picks the setting whose axes fit the cell best, with both its
// origins if it has two and the block does not choose.
func (b *block) settingsFor(s *atoms.Structure, settings []*symmetry.Setting, source value) ([]choice, error) {
	if code := b.settingCode(); code != "" {
		settings = symmetry.WithChoice(symmetry.WithChoice(settings, code), code[:1]) // the origin of "2cab"
	}
	// An earlier setting is the more usual, so it yields only to a clearly better one.
	const noise = 1e-4 // about 0.003°
	first, least := 0, symmetry.Misfit(settings[0].Operators(), s.Cell)
	for i := 1; i < len(settings) && least > noise; i++ {
		if misfit := symmetry.Misfit(settings[i].Operators(), s.Cell); misfit < least/2 || misfit < least && !symmetry.Fit(settings[first].Operators(), s.Cell) {
			first, least = i, misfit
		}
	}
	if !symmetry.Fit(settings[first].Operators(), s.Cell) {
		return nil, b.ErrorAt(source.line, "the space group %q does not fit the lengths and angles of the cell; correct one of them, or list the symmetry operators", source.text)
	}
	if settings = settings[first:]; len(settings) > 1 && settings[0].Choice == "1" && settings[1].Choice == "2" {
		return []choice{{settings[1].Operators(), "2"}, {settings[0].Operators(), "1"}}, nil
	}
	return []choice{{operators: settings[0].Operators()}}, nil
}

func (b *block) listedOperators(listed []value) ([]symmetry.Operator, error) {
	centrings := b.column(magneticCentringTag)
	if len(listed)*max(1, len(centrings)) > symmetry.MaxOperators {
		return nil, b.ErrorAt(listed[0].line, "there are more than the limit of %d symmetry operators", symmetry.MaxOperators)
	}
	var parsed []symmetry.Operator
	for _, v := range slices.Concat(listed, centrings) {
		op, err := symmetry.ParseOperator(v.text)
		if err == nil && math.Abs(math.Abs(op.Determinant())-1) > 1e-3 {
			err = fmt.Errorf("the operator %q changes the volume, so it is no symmetry", v.text)
		}
		if err != nil {
			return nil, b.ErrorAt(v.line, "%v", err)
		}
		parsed = append(parsed, op)
	}
	operators := slices.Clone(parsed[:len(listed)])
	for _, centring := range parsed[len(listed):] {
		for _, op := range parsed[:len(listed)] {
			operators = append(operators, centring.After(op))
		}
	}
	// The identity comes first, and some lists leave it out.
	return symmetry.Distinct(slices.Insert(operators, 0, symmetry.Identity)), nil
}

func doubtOperators(s *atoms.Structure, operators []symmetry.Operator, named []*symmetry.Setting, name string) {
	if !symmetry.Fit(operators, s.Cell) {
		s.Warn("the symmetry operators do not fit the lengths and angles of the cell")
	}
	if named != nil && !slices.ContainsFunc(named, func(setting *symmetry.Setting) bool { return len(setting.Operators()) <= len(operators) }) {
		s.Warn("the space group %q has %d symmetry operators, but only %d different ones are listed and used; atoms may be missing",
			name, len(named[0].Operators()), len(operators))
	}
}
