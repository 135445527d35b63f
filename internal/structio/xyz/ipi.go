package xyz

import (
	"bytes"
	"fmt"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
	"soapmap/internal/structio/parse"
)

var (
	iPICell = lazy.Regexp(`CELL[(\[{](abcABC|H|GENH)[)\]}]:?`)
	iPIUnit = lazy.Regexp(`(\w+)\{(\w*)\}`)
	// iPILengths are in Å.
	iPILengths = map[string]float64{"": atoms.Bohr, "atomic_unit": atoms.Bohr, "angstrom": 1, "ase": 1, "nanometer": 10, "picometer": 0.01}
)

// isFromIPI is false for extended XYZ that merely quotes i-PI's comment.
func isFromIPI(comment []byte) bool {
	return bytes.Contains(comment, []byte("CELL")) && iPICell().Match(comment) && !declaresLayout().Match(comment)
}

// IPIQuantity returns what the atom lines below a comment of i-PI hold, if that
// is not their positions: "forces", for one. Otherwise it returns "".
func IPIQuantity(comment []byte) string {
	if !isFromIPI(comment) {
		return ""
	}
	for _, unit := range iPIUnit().FindAllSubmatch(comment, -1) {
		if quantity := string(unit[1]); !slices.Contains([]string{"CELL", "cell", "positions", "x_centroid", "x_centroid_even", "x_centroid_odd"}, quantity) {
			return quantity
		}
	}
	return ""
}

// readIPIComment reads the cell, and returns the unit of the positions, from
//
//	# CELL(abcABC): 9 9 9 90 90 90 Step: 0 positions{angstrom} cell{atomic_unit}
func (r *reader) readIPIComment(s *atoms.Structure, line []byte) (positionUnit float64, err error) {
	if quantity := IPIQuantity(line); quantity != "" {
		return 0, fmt.Errorf("the i-PI file holds %s; it must hold positions", quantity)
	}
	cellUnit, positionUnit, namesUnits := atoms.Bohr, atoms.Bohr, false
	for _, unit := range iPIUnit().FindAllSubmatch(line, -1) {
		switch quantity, length := string(unit[1]), iPILengths[string(unit[2])]; {
		case quantity == "CELL":
		case length == 0:
			return 0, fmt.Errorf("the i-PI file has %s; its lengths must be in angstrom, atomic_unit, nanometer or picometer", unit[0])
		case quantity == "cell":
			cellUnit, namesUnits = length, true
		default:
			positionUnit, namesUnits = length, true
		}
	}
	if !namesUnits {
		r.warnOnce(s, "the i-PI comment names no units, so lengths are read as Bohr, i-PI's default")
	}
	match := iPICell().FindSubmatchIndex(line)
	s.Cell, err = readIPICell(string(line[match[2]:match[3]]), line[match[1]:], cellUnit)
	return positionUnit, err
}

// readIPICell reads lengths and angles (abcABC), or a matrix by rows, in which
// the cell vectors are the columns (H) or the rows (GENH).
func readIPICell(style string, text []byte, unit float64) (cell atoms.Cell, err error) {
	var rows [3]atoms.Vec
	for i := range rows {
		if style == "abcABC" && i == 2 {
			return atoms.CellFromParameters(rows[0].Scale(unit), rows[1]), nil
		}
		if rows[i], text, err = parse.Vector(text, "cell value"); err != nil {
			return cell, err
		}
	}
	for axis, row := range rows {
		if style == "H" {
			row = atoms.Vec{rows[0][axis], rows[1][axis], rows[2][axis]}
		}
		cell.Vectors[axis], cell.Periodic[axis] = row.Scale(unit), true
	}
	return cell, nil
}
