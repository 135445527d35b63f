package structio_test

import (
	"fmt"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
)

// crystal makes a CIF from six cell parameters, other items, and labelled sites.
func crystal(cell, items string, sites ...string) string {
	text := "data_x\n"
	for i, tag := range []string{"length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"} {
		text += fmt.Sprintf("_cell_%s %s\n", tag, strings.Fields(cell)[i])
	}
	return text + items + "\nloop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n" + strings.Join(sites, "\n") + "\n"
}

const (
	cube    = "8 8 8 90 90 90"
	nameTag = "_symmetry_space_group_name_H-M "
	inP1    = nameTag + "P1"
)

func TestCIFBlocks(t *testing.T) {
	all := sample(t, "salts.cif", structio.Options{}, 2)
	equal(t, all[0].Formula()+" "+all[1].Formula(), "Cl4Na4 ClCs")
	equal(t, warnings(all[0]), "")
	hasProperties(t, all[0], map[string]any{"Lattice_Energy": -787.5, "cell_formula_units_Z": int64(4), "data_block": "NaCl"})
	near(t, all[1].Positions, atoms.Vec{}, atoms.Vec{2.06, 2.06, 2.06})
}

func TestCIFSymmetry(t *testing.T) {
	const spinel = "_chemical_formula_sum 'Al2 Mg O4'\n" + nameTag + "Fd-3m"
	for name, c := range map[string]struct{ text, formula, warning string }{
		"Hall before symbol": {crystal(cube, "_space_group_name_Hall '-I 4 2 3'\n"+inP1, "Fe 0 0 0"), "Fe2", ""},
		"number":             {crystal(cube, "_space_group_IT_number 225", "Cu 0 0 0"), "Cu4", ""},
		"unquoted symbol":    {crystal(cube, nameTag+"F m -3 m", "Cu 0 0 0"), "Cu4", ""},
		"hexagonal axes":     {crystal("4.5 4.5 12 90 90 120", nameTag+"R-3m", "Bi 0 0 .234"), "Bi6", ""},
		"rhombohedral axes":  {crystal("4.7 4.7 4.7 57 57 57", nameTag+"R-3m", "Bi .234 .234 .234"), "Bi2", ""},
		"rounded thirds":     {crystal("30 30 5 90 90 120", nameTag+"P63/mmc", "Mg .333 .667 .25"), "Mg2", ""},
		"diamond, origin 1":  {crystal(cube, nameTag+"Fd-3m", "Si 0 0 0"), "Si8", "choice 1"},
		"diamond, origin 2":  {crystal(cube, nameTag+"Fd-3m", "Si .125 .125 .125"), "Si8", "choice 2"},
		"stated origin":      {crystal(cube, nameTag+"'F d -3 m :2'", "Si 0 0 0"), "Si16", ""},
		"origin by code":     {crystal(cube, "_space_group_IT_coordinate_system_code 2\n"+nameTag+"Fd-3m", "Si 0 0 0"), "Si16", ""},
		"spinel, origin 1":   {crystal(cube, spinel, "Mg 0 0 0", "Al .625 .625 .625", "O .387 .387 .387"), "Al16Mg8O32", "choice 1"},
		"spinel, origin 2":   {crystal(cube, spinel, "Mg .125 .125 .125", "Al .5 .5 .5", "O .262 .262 .262"), "Al16Mg8O32", "choice 2"},
		"none":               {crystal(cube, "", "Cu 0 0 0"), "Cu", "P1 is assumed"},
		"too few operators":  {crystal(cube, nameTag+"Fm-3m\n_symmetry_equiv_pos_as_xyz x,y,z", "Cu 0 0 0"), "Cu", "atoms may be missing"},
		"wrong formula":      {crystal(cube, "_chemical_formula_sum 'Ca F2'\n"+inP1, "Ca 0 0 0", "F .5 0 0"), "CaF", "contradicts"},
		"wrong Z":            {crystal(cube, "_chemical_formula_sum Cu\n_cell_formula_units_Z 4\n"+nameTag+"Im-3m", "Cu 0 0 0"), "Cu2", "contradicts"},
	} {
		t.Run(name, func(t *testing.T) {
			s := first(t, "a.cif", c.text)
			equal(t, s.Formula(), c.formula)
			contains(t, warnings(s), c.warning)
			equal(t, len(s.Warnings), min(1, len(c.warning)))
		})
	}
}

func TestCIFUniqueAxisFollowsTheCell(t *testing.T) {
	s := first(t, "a.cif", crystal("5 6 7 90 90 105", nameTag+"P21", "C .1 .2 .3"))
	near(t, s.Positions[1:], s.Cell.Cartesian(atoms.Vec{.9, .8, .8}))
}

func TestCIFLabels(t *testing.T) {
	for labels, want := range map[string]string{
		"Ca1 OW2 Wat D1": "CaHO2", "Ca1 CA Fe3+ O-H2": "CCaFeO", "CA1 MO1 SI2 CL": "CaClMoSi", "SiT1 C(12) 1HB Cg1": "CHSi",
	} {
		var sites []string
		for i, label := range strings.Fields(labels) {
			sites = append(sites, fmt.Sprintf("%s %g 0 0", label, float64(i)/4))
		}
		equal(t, first(t, "a.cif", crystal("12 8 8 90 90 90", inP1, sites...)).Formula(), want)
	}
	glycine := first(t, "a.cif", crystal(cube, inP1, "N 0 0 0", "CA .18 0 0", "HG .2 .13 0"))
	equal(t, glycine.Formula(), "CHN")
	contains(t, warnings(glycine), "CA as C")
	equal(t, first(t, "a.cif", crystal(cube, "_chemical_formula_sum 'C O'\n"+inP1, "CO1 0 0 0", "O .5 0 0")).Formula(), "CO")
}

func TestCIFInCartesianCoordinates(t *testing.T) {
	molecule := "data_x\nloop_\n_atom_site.type_symbol\n_atom_site.Cartn_x\n_atom_site.Cartn_y\n_atom_site.Cartn_z\nC -1 2 3\n"
	s := first(t, "a.cif", molecule)
	near(t, s.Positions, atoms.Vec{-1, 2, 3})
	equal(t, s.Cell, atoms.Cell{})
	s = first(t, "a.cif", strings.ReplaceAll(crystal("5 6 7 90 110 90", nameTag+"P-1", "C 1 2 3"), "fract", "Cartn"))
	near(t, s.Positions, atoms.Vec{1, 2, 3}, s.Cell.Cartesian(atoms.Vec{1, 1, 1}).Sub(atoms.Vec{1, 2, 3}))
}

func TestCIFDisorderKeepsTheMajority(t *testing.T) {
	s := sample(t, "disorder.cif", structio.Options{}, 1)[0]
	// Fe beats Mn, a vacancy beats Li, K takes one of two halves, group 2 beats
	// group 1, and one copy of the NO on the inversion centre stays.
	equal(t, s.Formula(), "Cl2FeKNO")
	contains(t, warnings(s), "partial occupancy", "dummy sites", "Q1")
}

func TestCIFGroupsAreNoSuperheavyElements(t *testing.T) {
	typed := func(symbol string) string {
		return strings.Replace(crystal(cube, inP1, "X1 "+symbol+" 0 0 0"), "label\n", "label\n_atom_site_type_symbol\n", 1)
	}
	for symbol, want := range map[string]string{"NH4+": "N", "NH2": "N", "NO3-": "N", "BH4": "B", "CN": "C", "H2O": "O", "Nh": "Nh", "NI2+": "Ni"} {
		equal(t, first(t, "a.cif", typed(symbol)).Formula(), want)
	}
	equal(t, first(t, "a.cif", crystal(cube, inP1, "NH3 0 0 0", "Nh4 .5 0 0", "H2O 0 .5 0")).Formula(), "HN2")
}

func TestCIFSettingsGiveWhatTheirOwnSymbolsGive(t *testing.T) {
	const reference, code = "_space_group.name_H-M_ref ", "\n_space_group.IT_coordinate_system_code "
	for _, c := range []struct{ angles, items, symbol, warning string }{
		{"90 90 90", reference + "'P n m a'" + code + "bca", "Pmcn", ""},
		{"90 90 90", reference + "'P n m a'", "Pnma", "in doubt"},
		{"90 90 90", reference + "'P b n m'", "Pbnm", ""},
		{"90 99 90", reference + "'P 21/c'" + code + "b2", "P121/n1", ""},
		{"99 90 90", reference + "'P 21/c'", "P21/b11", "in doubt"},
		{"90 90 90.1", nameTag + "P21/m", "P1121/m", ""},
		{"89.8 90 90", nameTag + "P21/m", "P21/m11", ""},
		{"90.02 90.3 89.99", nameTag + "P21/m", "P121/m1", ""},
		{"90 90 89.9999", nameTag + "P21/m", "P121/m1", ""},
	} {
		t.Run(c.symbol, func(t *testing.T) {
			s := first(t, "a.cif", crystal("5 6 7 "+c.angles, c.items, "C .11 .17 .31"))
			near(t, s.Positions, first(t, "a.cif", crystal("5 6 7 "+c.angles, nameTag+c.symbol, "C .11 .17 .31")).Positions...)
			contains(t, warnings(s), c.warning)
			equal(t, len(s.Warnings), min(1, len(c.warning)))
		})
	}
}

func TestCIF2CoordinatesInLists(t *testing.T) {
	sites := func(tag, rows string) string {
		cell, _, _ := strings.Cut(crystal(cube, inP1), "loop_")
		return "#\\#CIF_2.0\n" + cell + "loop_ _atom_site.label _atom_site." + tag + "\n" + rows
	}
	near(t, first(t, "a.cif", sites("fract_xyz", "C [0 .5(2) 0] O [ .25 # x\n0\n.5 ] N ?\n")).Positions, atoms.Vec{0, 4, 0}, atoms.Vec{2, 0, 4})
	near(t, first(t, "a.cif", sites("Cartn_xyz", "C [1 2 3]\n_atom_sites_Cartn_transform.mat [[0 8 0] [8 0 0] [0 0 8]]\n")).Positions, atoms.Vec{2, 1, 3})
	_, err := readText(t, "a.cif", sites("fract_xyz", "C [0 0]\n"), structio.Options{})
	wantError(t, err, ":11:", "list of 3 numbers")
}

func TestCIFDisorderIsSettledRegionByRegion(t *testing.T) {
	// Each site has a label, x in Å, an occupancy, an assembly and a group.
	for want, sites := range map[string]string{
		"ClO":   "F 0 .3 . 1; Cl .6 .7 . 2; O 8 .5 . 3; S 8.6 .5 . 4",
		"ClS":   "F 0 .3 . 1; Cl .6 .7 . 2; S 8 .6 . 1; O 8.6 .4 . 2",
		"FN":    "F 0 .6 . 1; Cl .6 .4 . 2; O 8 .3 . 3; N 8.6 .4 . 4; C 9.2 .3 . 5",
		"F":     "F 0 .7 . 1; Cl 9 .3 . 2",
		"O":     "O 0 .5 . 1; N 2.4 .5 . 2",
		"N":     "O 0 .4 A 1; N 9 .6 A 2",
		"CNO":   "C 0 1 A 1; N 1.4 1 A 2; O 9 .6 A 3",
		"CO":    "C 0 1 . 1; O 1.4 1 . 1; N .4 1 . 2; S 2.9 1 . 2",
		"BrClF": "Cl 0 .6 . 1; I .5 .4 . 2; Br 4.5 1 . 2; F 9 .5 . 3",
	} {
		var rows []string
		for site := range strings.SplitSeq(sites, ";") {
			var label, occupancy, assembly, group string
			var x float64
			_, err := fmt.Sscan(site, &label, &x, &occupancy, &assembly, &group)
			must(t, err)
			rows = append(rows, fmt.Sprintln(label, x/20, 0, 0, occupancy, assembly, group))
		}
		columns := "fract_z\n_atom_site_occupancy\n_atom_site_disorder_assembly\n_atom_site_disorder_group\n"
		text := strings.Replace(crystal("20 8 8 90 90 90", inP1, rows...), "fract_z\n", columns, 1)
		equal(t, sites+": "+first(t, "a.cif", text).Formula(), sites+": "+want)
	}
}
