// Package shelx reads the .res and .ins files of SHELX, and AIRSS's dialect of them.
package shelx

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/cif/symmetry"
	"soapmap/internal/structio/parse"
)

// instructions are those that do not bear on the structure. Any other word names an atom.
const instructions = " ABIN ACTA AFIX ANIS ANSC ANSR BASF BEDE BIND BLOC BOND BUMP CGLS CHIV CONF CONN DAMP DANG DEFS DELU DFIX DISP" +
	" EADP EGEN EQIV ESEL EXTI EXYZ FLAT FMAP FREE GRID HFIX HOPE HTAB INIT ISOR L.S. LAUE LIST LONE MERG MOLE MORE MPLA NCSY NEUT" +
	" OMIT PATT PHAN PLAN PRIG REM RESI RIGU RTAB SADI SAME SHEL SIMU SIZE SPEC STIR SUMP SWAT TEMP TEXP TIME TREF TWIN TWST UNIT" +
	" VECT WGHT WIGL WPDB XNPD ZERR "

// split returns a line's instruction, without a residue's suffix, and the rest.
func split(line []byte) (keyword string, rest []byte) {
	word, rest := textio.Field(line)
	if len(word) > 3 && !parse.IsLetter(word[3]) && bytes.EqualFold(word[:3], []byte("REM")) {
		word = word[:3]
	}
	return strings.ToUpper(string(word[:min(4, len(word))])), rest
}

// Recognize reports whether the text starts with a title or a cell, and gives a cell.
func Recognize(src *parse.Source) bool {
	hasTitle := false
	for _, line := range src.HeadLines() {
		switch keyword, rest := split(line); {
		case keyword == "CELL":
			_, rest = textio.Field(rest) // the wavelength
			_, err := parse.CellOf(rest)
			return err == nil
		case keyword == "TITL":
			hasTitle = true
		case keyword != "" && keyword != "REM" && keyword[0] != '#' && !hasTitle:
			return false
		}
	}
	return false
}

// block is one structure, from TITL to END.
type block struct {
	s *atoms.Structure
	title
	lattice    int64 // 0 if not given
	operators  []symmetry.Operator
	scatterers []atoms.Element
	variables  []float64
	part       int64
	partShare  float64   // an occupancy for the atoms of the part, or 0
	shift      atoms.Vec // of MOVE
	sign       float64
	inFragment bool
	sites      []site
	hasCell    bool
	isEnded    bool
	flaw       error
}

// Read emits each structure; AIRSS packs many into one file.
func Read(src *parse.Source) error {
	var b *block
	var joined []byte
	for line, ok := src.Next(); ok; line, ok = src.Next() {
		keyword, rest := split(line)
		if b == nil && keyword == "CELL" || keyword == "TITL" && (b == nil || b.hasCell || b.isEnded) {
			if b != nil && !b.emit(src) {
				return nil
			}
			b = &block{s: &atoms.Structure{Line: src.Number()}, sign: 1}
		}
		if b == nil || b.isEnded || keyword == "REM" {
			continue
		}
		b.hasCell, b.isEnded = b.hasCell || keyword == "CELL", keyword == "END" || keyword == "HKLF"
		if b.isEnded || b.flaw != nil || !src.Wanted(src.Frame) {
			continue
		}
		if keyword == "TITL" {
			b.readTitle(rest)
			continue
		}
		isIndented := len(line) > 0 && line[0] <= ' '
		joined = joinLines(src, joined[:0], line)
		// SHELX takes an indented line for a comment, but other programs indent atoms.
		if err := b.readLine(joined); err != nil && (!isIndented || looksLikeAtom(joined)) {
			b.flaw = src.Errorf("%v", err)
		}
	}
	if src.Err() != nil {
		return src.Broken()
	} else if b == nil {
		return src.ErrorAt(1, "no line starts with TITL or CELL")
	}
	b.emit(src)
	return nil
}

// joinLines drops comments, and follows the = that continues a line.
func joinLines(src *parse.Source, joined, line []byte) []byte {
	for goesOn := true; goesOn && len(joined) < textio.MaxLineBytes; {
		line, _, _ = bytes.Cut(line, []byte("!"))
		line, goesOn = bytes.CutSuffix(textio.Trim(line), []byte("="))
		if joined = append(append(joined, line...), ' '); goesOn {
			line, goesOn = src.Next()
		}
	}
	return joined
}

func numbersIn(text []byte) (numbers []float64) {
	for x, rest, ok := textio.FloatField(text); ok; x, rest, ok = textio.FloatField(rest) {
		numbers = append(numbers, x)
	}
	return numbers
}

func (b *block) readLine(line []byte) (err error) {
	switch keyword, text := split(line); keyword {
	case "":
	case "CELL":
		_, text = textio.Field(text) // the wavelength
		b.s.Cell, err = parse.CellOf(text)
	case "LATT":
		var ok bool
		if b.lattice, ok = textio.Int(textio.Trim(text)); !ok || b.lattice == 0 || max(b.lattice, -b.lattice) > int64(len(centrings)) {
			return fmt.Errorf("LATT is %s; it must be from 1 to 7, or from -1 to -7", textio.Quote(text))
		}
	case "SYMM":
		operator, err := symmetry.ParseOperator(string(text))
		if b.operators = append(b.operators, operator); len(b.operators) > symmetry.MaxOperators/8 {
			return errors.New("there are more SYMM lines than any space group needs")
		}
		return err
	case "SFAC":
		return b.readScatterers(text)
	case "FVAR":
		b.variables = append(b.variables, numbersIn(text)...)
	case "PART":
		numbers := append(numbersIn(text), 0, 0)
		b.part, b.partShare = int64(numbers[0]), numbers[1]
	case "MOVE":
		numbers := append(numbersIn(text), 0, 0, 0, 0)
		if b.shift, b.sign = atoms.Vec(numbers), 1; numbers[3] < 0 {
			b.sign = -1
		}
	case "FRAG", "FEND":
		b.inFragment = keyword == "FRAG"
	default:
		if keyword[0] == '+' {
			return errors.New("the line includes another file; put that file's lines in its place")
		} else if !b.inFragment && keyword[0] != '#' && !strings.Contains(instructions, " "+keyword+" ") {
			return b.readAtom(line)
		}
	}
	return err
}

// readScatterers reads symbols, or one symbol and its form factor.
func (b *block) readScatterers(text []byte) error {
	for _, word := range textio.Fields(nil, text) {
		if _, isNumber := textio.Float(word); isNumber {
			break
		}
		e := parse.Label(bytes.TrimPrefix(word, []byte("$")))
		if e == 0 {
			return errors.New(parse.UnknownElement(word))
		}
		b.scatterers = append(b.scatterers, e)
	}
	return nil
}

func (b *block) emit(src *parse.Source) bool {
	if b.flaw != nil || !src.Wanted(src.Frame) {
		return src.Emit(nil, b.flaw)
	}
	if err := b.build(src.RefuseDisorder); err != nil {
		return src.Emit(nil, src.ErrorAt(b.s.Line, "%v", err))
	}
	return src.Emit(b.s, nil)
}
