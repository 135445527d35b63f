package cif

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/cif/symmetry"
	"soapmap/internal/structio/parse"
)

const fractionalTag = "atom_site_fract_x"

var coordinateTags = []string{fractionalTag, "atom_site_cartn_x", "atom_site_fract_xyz", "atom_site_cartn_xyz"}

// site is a row of the atom site loop.
type site struct {
	label, symbol string
	line          int
	element       atoms.Element
	// coordinates are fractional, or Cartesian if there is no cell.
	coordinates     atoms.Vec
	occupancy       float64
	assembly, group string // of disorder
}

func (s *site) isPartial() bool { return s.occupancy < 1-1e-6 }

// siteTable reads the cells of the atom site loop, whose columns are optional.
type siteTable struct {
	coordinates                                               [3][]value
	label, symbol, occupancy, flag, assembly, group, modelIDs []value
}

func cellOf(column []value, row int) string {
	if row < len(column) {
		return column[row].text
	}
	return ""
}

func (b *block) siteTable() (t siteTable, err error) {
	prefix := "atom_site_cartn_"
	if b.column(fractionalTag) != nil {
		prefix = "atom_site_fract_"
	}
	if b.column(prefix+"x") == nil {
		return t, b.ErrorAt(b.value(coordinateTags...).line, `the atom sites have no coordinates; a file that gives them as lists must start with #\#CIF_2.0`)
	}
	for axis := range t.coordinates {
		tag := prefix + string(rune('x'+axis))
		if t.coordinates[axis] = b.items[tag]; len(t.coordinates[axis]) != len(t.coordinates[0]) {
			return t, b.ErrorAt(t.coordinates[0][0].line, "the atom sites have no _%s", tag)
		}
	}
	t.label = b.column("atom_site_label", "atom_site_label_atom_id", "atom_site_id")
	t.symbol, t.occupancy, t.flag = b.column("atom_site_type_symbol"), b.column("atom_site_occupancy"), b.column("atom_site_calc_flag")
	t.assembly, t.group = b.column("atom_site_disorder_assembly"), b.column("atom_site_disorder_group", "atom_site_label_alt_id")
	t.modelIDs = b.column("atom_site_pdbx_pdb_model_num")
	return t, nil
}

// sites returns the sites that hold atoms, with their elements.
func (b *block) sites(s *atoms.Structure, stated formula) ([]site, error) {
	table, err := b.siteTable()
	if err != nil {
		return nil, err
	}
	// Some programs write 0 for an occupancy that they do not know.
	if !slices.ContainsFunc(table.occupancy, func(v value) bool { x, ok := v.number(); return !ok || x != 0 }) {
		table.occupancy = nil
	}
	toFractional := b.toFractional(s.Cell)
	sites := make([]site, 0, len(table.coordinates[0]))
	var dummies []string
	for row := range table.coordinates[0] {
		if cellOf(table.modelIDs, row) != cellOf(table.modelIDs, 0) {
			s.Warn("the block has several models, and only the first is read")
			continue
		}
		site, isAtom, err := b.site(&table, row)
		if err != nil {
			return nil, err
		}
		if !isAtom {
			dummies = append(dummies, site.label)
			continue
		}
		site.coordinates = toFractional.Apply(site.coordinates)
		sites = append(sites, site)
	}
	if len(sites) == 0 {
		return nil, b.ErrorAt(table.coordinates[0][0].line, "no site holds an atom: all are dummies (%s)", parse.Some(dummies, len(dummies)))
	}
	if len(dummies) > 0 {
		s.Warn("dummy sites, and sites without a position, are dropped: %s", parse.Some(dummies, len(dummies)))
	}
	return sites, b.assignElements(s, sites, stated)
}

func (b *block) site(t *siteTable, row int) (s site, isAtom bool, err error) {
	s = site{
		label: cellOf(t.label, row), symbol: cellOf(t.symbol, row), line: t.coordinates[0][row].line,
		occupancy: 1, assembly: cellOf(t.assembly, row), group: cellOf(t.group, row),
	}
	if s.group == "0" { // SHELX's PART 0 is the ordered part
		s.group = ""
	}
	if strings.EqualFold(cellOf(t.flag, row), "dum") || isDummy(cmp.Or(s.symbol, s.label)) {
		return s, false, nil
	}
	for axis, column := range t.coordinates {
		x, ok := column[row].number()
		if column[row].text == "" {
			return s, false, nil
		} else if !ok || math.Abs(x) > parse.MaxCoordinate {
			return s, false, b.ErrorAt(column[row].line, "%v", parse.BadNumber([]byte(column[row].text), "coordinate"))
		}
		s.coordinates[axis] = x
	}
	if text := cellOf(t.occupancy, row); text != "" {
		var ok bool
		if s.occupancy, ok = t.occupancy[row].number(); !ok {
			return s, false, b.ErrorAt(s.line, "%v", parse.BadNumber([]byte(text), "occupancy"))
		}
	}
	s.occupancy = min(s.occupancy, 1)
	return s, s.occupancy > 0, nil
}

// toFractional returns what makes the listed coordinates fractional. Cartesian
// axes follow the block's own matrix, else a is along x and b in the xy plane.
func (b *block) toFractional(cell atoms.Cell) symmetry.Operator {
	if !cell.IsPeriodic() || b.column(fractionalTag) != nil {
		return symmetry.Identity
	}
	for _, names := range [][2]string{
		{"atom_sites_fract_tran_matrix_%d%d", "atom_sites_fract_tran_vector_%d"},
		{"atom_sites_fract_transform_mat_%d%d", "atom_sites_fract_transform_vec_%d"},
		{"atom_sites_fract_transf_matrix[%d][%d]", "atom_sites_fract_transf_vector[%d]"},
		{"atom_sites_cartn_tran_matrix_%d%d", "atom_sites_cartn_tran_vector_%d"},
		{"atom_sites_cartn_transform_mat_%d%d", "atom_sites_cartn_transform_vec_%d"},
	} {
		var op symmetry.Operator
		for i := range 3 {
			op.Translation[i], _ = b.value(fmt.Sprintf(names[1], i+1)).number() // 0 if not given
			for j := range 3 {
				op.Rotation[i][j], _ = b.value(fmt.Sprintf(names[0], i+1, j+1)).number()
			}
		}
		if op.Determinant() != 0 && strings.Contains(names[0], "cartn") {
			return op.Inverse()
		} else if op.Determinant() != 0 {
			return op
		}
	}
	return symmetry.Operator{Rotation: cell.Reciprocal()}
}
