package pdb

import (
	"bytes"
	"errors"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/atomname"
	"soapmap/internal/structio/parse"
)

type site struct {
	line                         int
	name                         *atomname.Name
	reading                      atomname.Reading
	position                     atoms.Vec
	residue                      [6]byte // its chain, number and insertion code
	residueNumber                int64
	location                     byte // 0 unless the atom has alternate ones
	occupancy, temperatureFactor float64
}

// isAligned reports whether the points of the coordinates are in their columns.
func isAligned(line []byte) bool {
	return len(line) >= 54 && line[34] == '.' && line[42] == '.' && line[50] == '.'
}

// positionOf falls back on the first three decimal numbers after the names, for
// writers that keep to no columns.
func positionOf(line []byte) (atoms.Vec, error) {
	if isAligned(line) && (len(line) == 54 || line[54] <= ' ' || len(line) >= 60 && line[57] == '.') && line[29] == ' ' {
		return parse.ColumnVector(line, 30, 8, "coordinate")
	}
	point := bytes.IndexByte(line, '.')
	if point < 0 || point == 34 && len(line) < 54 {
		return atoms.Vec{}, parse.BadNumber(nil, "coordinate")
	}
	start := bytes.LastIndexAny(line[:point], " \t") + 1
	// The residue's number comes before x. Another word there is a damaged x.
	before := textio.Trim(line[:start])
	if before = before[bytes.LastIndexAny(before, " \t")+1:]; !bytes.ContainsAny(before, "0123456789") && len(before) != 1 || start >= 38 && len(parse.Columns(line, 33, 38)) > 0 {
		return atoms.Vec{}, parse.BadNumber(before, "coordinate")
	}
	position, _, err := parse.TouchingVector(line[start:], "coordinate")
	return position, err
}

func (r *reader) readAtom(line []byte) error {
	if r.count > parse.MaxAtoms {
		return parse.ErrTooManyAtoms
	}
	position, err := positionOf(line)
	if err != nil {
		return err
	}
	at := site{line: r.Number(), position: position}
	var symbol []byte
	if isAligned(line) {
		symbol = r.readColumns(&at, line)
	} else {
		words := textio.Fields(nil, bytes.TrimLeft(line, " \tHETAOM"))
		if len(words) < 6 {
			return errors.New("the line lacks the atom's number, name or residue")
		}
		at.name = r.names.Lookup(words[1], words[2])
		// The last word may also be a segment's name.
		if last := words[len(words)-1]; bytes.HasPrefix(bytes.ToUpper(words[1]), bytes.ToUpper(last)) {
			symbol = last
		}
	}
	if at.reading.Element = parse.Symbol(symbol); at.reading.Element == 0 {
		if at.reading = at.name.Reading; at.name.Err != nil {
			return at.name.Err
		}
	}
	r.sites = append(r.sites, at)
	return nil
}

// readColumns reads all but the position, and returns the element's symbol if the line has one.
func (r *reader) readColumns(at *site, line []byte) (symbol []byte) {
	at.name = r.names.Lookup(parse.Columns(line, 12, 16), parse.Columns(line, 17, 21))
	at.residue = [6]byte(line[21:])
	at.residueNumber, _ = textio.Int(parse.Columns(line, 22, 26))
	at.occupancy, _ = textio.Float(parse.Columns(line, 54, 60))
	at.temperatureFactor, _ = textio.Float(parse.Columns(line, 60, 66))
	if line[16] != ' ' && at.occupancy < 1 {
		at.location = line[16]
	}
	if len(line) > 78 && parse.IsLetter(line[78]) { // PDBQT has types such as OA a column further on
		return nil
	}
	return parse.Columns(line, 76, 78)
}

// likeliest keeps, in place, the alternate location of each residue that is
// best occupied. It also returns a site that it dropped, if any.
func likeliest(sites []site) (kept []site, dropped *site) {
	type choice struct {
		location  byte
		occupancy float64
	}
	best := map[[6]byte]choice{}
	for _, at := range sites {
		if at.location == 0 {
			continue
		}
		if before, seen := best[at.residue]; !seen || at.occupancy > before.occupancy {
			best[at.residue] = choice{at.location, at.occupancy}
		}
	}
	kept = slices.DeleteFunc(sites, func(at site) bool {
		isDropped := at.location != 0 && at.location != best[at.residue].location
		if isDropped && dropped == nil {
			first := at
			dropped = &first
		}
		return isDropped
	})
	return kept, dropped
}
