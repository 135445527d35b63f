package vasp

import (
	"bytes"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// header is everything above the coordinates.
type header struct {
	line     int
	title    string
	scale    atoms.Vec // along x, y and z
	cell     atoms.Cell
	elements []atoms.Element // by species; nil in the format of VASP 4
	counts   []int
	total    int
	// isSpaced marks a file with empty lines between the others.
	isSpaced bool
}

// nextWords returns the words of the next line that has any.
func nextWords(src *parse.Source, expected string) ([][]byte, error) {
	for {
		line, ok := src.Next()
		if !ok {
			return nil, src.CutShort("before %s", expected)
		}
		if words := wordsOf(line); len(words) > 0 {
			return words, nil
		}
	}
}

// wordsOf splits a line, up to a comment.
func wordsOf(line []byte) [][]byte {
	if i := bytes.IndexAny(line, "!#"); i >= 0 {
		line = line[:i]
	}
	return textio.Fields(nil, parse.Untouch(textio.PlainSpaces(line)))
}

// leadingNumbers returns the numbers that a line starts with.
func leadingNumbers(words [][]byte) (numbers []float64) {
	for _, word := range words {
		x, ok := textio.Float(word)
		if !ok {
			break
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// mostEmptyLines bounds the look ahead for a line with text.
const mostEmptyLines = 8

// headerAt reports whether the line that is skip lines ahead is a title: if a
// scale, a cell and species follow it.
func headerAt(src *parse.Source, skip int) bool {
	next := func() (words [][]byte) {
		for empty := 0; len(words) == 0 && empty < mostEmptyLines; empty++ {
			skip++
			line, _ := src.Peek(skip)
			words = wordsOf(line)
		}
		return words
	}
	if scales := len(leadingNumbers(next())); scales != 1 && scales != 3 {
		return false
	}
	for range 3 {
		if len(leadingNumbers(next())) != 3 {
			return false
		}
	}
	// Unlike more coordinates, the species are names or whole numbers.
	species := next()
	if len(species) == 0 {
		return false
	}
	count, isCount := textio.Int(species[0])
	return isCount && count > 0 || parse.Label(species[0]) != 0
}

func readHeader(src *parse.Source) (*header, error) {
	title, _ := src.Next()
	h := &header{line: src.Number(), title: textio.String(textio.Trim(title))}
	words, err := nextWords(src, "the scale")
	if err != nil {
		return nil, err
	}
	scales, scaleLine := leadingNumbers(words), src.Number()
	if len(scales) == 0 {
		return nil, src.Errorf("%v", parse.BadNumber(words[0], "scale"))
	}
	h.cell.Periodic = [3]bool{true, true, true}
	for axis := range h.cell.Vectors {
		if words, err = nextWords(src, "the end of the cell"); err != nil {
			return nil, err
		}
		if h.cell.Vectors[axis], _, err = parse.Vector(bytes.Join(words, []byte(" ")), "cell value"); err != nil {
			return nil, src.Errorf("%v", err)
		}
	}
	h.isSpaced = src.Number()-scaleLine > len(h.cell.Vectors)
	switch s := scales[0]; {
	case len(scales) == 3 && min(s, scales[1], scales[2]) > 0:
		h.scale = atoms.Vec(scales)
	case len(scales) == 1 && s > 0:
		h.scale = atoms.Vec{s, s, s}
	case len(scales) == 1 && s < 0: // the volume; a flat cell is refused later
		s = math.Cbrt(-s / max(h.cell.Volume(), 1e-9))
		h.scale = atoms.Vec{s, s, s}
	default:
		return nil, src.ErrorAt(scaleLine, "the scale must be one positive number, three of them, or the volume with a minus sign")
	}
	for axis, v := range h.cell.Vectors {
		h.cell.Vectors[axis] = h.scaled(v)
	}
	return h, h.readSpecies(src)
}

func (h *header) scaled(v atoms.Vec) atoms.Vec {
	return atoms.Vec{v[0] * h.scale[0], v[1] * h.scale[1], v[2] * h.scale[2]}
}

// readSpecies reads names and counts, which VASP wraps after twenty.
func (h *header) readSpecies(src *parse.Source) error {
	for len(h.counts) == 0 || len(h.counts) < len(h.elements) {
		words, err := nextWords(src, "the atom counts")
		if err != nil {
			return err
		}
		if parse.IsLetter(words[0][0]) && len(h.counts) == 0 {
			for _, word := range words {
				if h.elements = append(h.elements, parse.Label(word)); parse.Label(word) == 0 {
					return src.Errorf("%s", parse.UnknownElement(word))
				}
			}
			continue
		}
		before := len(h.counts)
		for _, word := range words[:len(leadingNumbers(words))] {
			count, ok := textio.Int(word)
			if !ok || count < 0 {
				return src.Errorf("%s is not an atom count", textio.Quote(word))
			}
			if count > parse.MaxAtoms {
				return src.CheckCount(count)
			}
			h.counts, h.total = append(h.counts, int(count)), h.total+int(count)
		}
		if len(h.counts) == before || h.elements != nil && len(h.counts) > len(h.elements) {
			return src.Errorf("there are %d element names and %d atom counts; give one count per element", len(h.elements), len(h.counts))
		}
	}
	return src.CheckCount(int64(h.total))
}
