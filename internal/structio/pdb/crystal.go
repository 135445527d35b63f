package pdb

import (
	"bytes"
	"cmp"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

type crystal struct {
	cell  atoms.Cell
	scale [3]atoms.Vec // the rows of the matrix that gives fractional coordinates
	group string       // empty for P 1
	isNew bool         // whether it was given for the current frame
}

func (c *crystal) readCell(line []byte) error {
	*c = crystal{isNew: true}
	cell, err := parse.CellOf(line[len("CRYST1"):])
	if err != nil { // lengths of 10,000 Å and more touch
		lengths, lengthErr := parse.ColumnVector(line, 6, 9, "")
		angles, angleErr := parse.ColumnVector(line, 33, 7, "")
		if cmp.Or(lengthErr, angleErr) != nil {
			return err
		}
		cell = atoms.CellFromParameters(lengths, angles)
	}
	// Zeros, or a cube of 1 Å, stand for no cell.
	if a, b := cell.Vectors[0].Norm(), cell.Vectors[1].Norm(); a == 1 && math.Abs(b-1) < 1e-9 || !cell.HasVectors() {
		return nil
	}
	c.cell = cell
	group := parse.Columns(line, 55, 66)
	if words := bytes.Fields(group); len(group) > 0 && parse.IsLetter(group[0]) && !bytes.EqualFold(bytes.Join(words, nil), []byte("P1")) {
		c.group = textio.String(group)
	}
	return nil
}

// orientedCell follows the SCALE records if they turn the same cell another way.
func (c *crystal) orientedCell() atoms.Cell {
	const tolerance = 0.01 // they have few digits
	turned := atoms.Cell{Vectors: atoms.Cell{Vectors: c.scale}.Reciprocal(), Periodic: c.cell.Periodic}
	isTurned := false
	for i, a := range c.cell.Vectors {
		for j, b := range c.cell.Vectors {
			if !(math.Abs(turned.Vectors[i].Dot(turned.Vectors[j])-a.Dot(b)) < tolerance*a.Norm()*b.Norm()) {
				return c.cell
			}
		}
		isTurned = isTurned || turned.Vectors[i].Sub(a).Norm() > tolerance*a.Norm()
	}
	if isTurned {
		return turned
	}
	return c.cell
}
