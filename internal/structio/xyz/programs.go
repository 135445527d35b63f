package xyz

import (
	"bytes"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// readFreeText keeps a comment, and the numbers that known programs put there:
//
//	energy: -35.58 gnorm: 0.0001 xtb: 6.4.1       xtb, Open Babel
//	Coordinates from ORCA-job water E -76.32      ORCA
//	-13.6657998 0.0659 !md2                       CREST
func readFreeText(s *atoms.Structure, line []byte) {
	words := textio.Fields(nil, line)
	for i, word := range words {
		value, isNumber := textio.Float(bytes.TrimRight(word, ",;"))
		if !isNumber {
			continue
		}
		label := ""
		if i > 0 {
			label = strings.ToLower(string(words[i-1]))
		}
		hasPoint := bytes.IndexByte(word, '.') >= 0
		switch {
		case label == "gnorm:":
			s.SetProperty("gnorm", value)
		case s.Property("energy") != nil:
		case label == "energy:", hasPoint && slices.Contains([]string{"energy", "e", "e:"}, label):
			s.SetProperty("energy", value)
		case i == 0 && hasPoint && (len(words) == 1 || value < 0):
			s.SetProperty("energy", value)
		}
	}
	s.SetProperty("comment", textio.String(line))
}

var qm9Properties = []string{"A", "B", "C", "mu", "alpha", "homo", "lumo", "gap", "r2", "zpve", "U0", "U", "H", "G", "Cv"}

// readQM9Comment reads "gdb", an index and fifteen numbers, if that is the line.
func readQM9Comment(s *atoms.Structure, line []byte) bool {
	if !bytes.HasPrefix(line, []byte("gdb")) {
		return false
	}
	words := textio.Fields(nil, line)
	if len(words) != 2+len(qm9Properties) {
		return false
	}
	properties := []atoms.Property{{Name: "id", Value: parse.Scalar(words[1])}}
	for i, name := range qm9Properties {
		value, ok := textio.Float(words[2+i])
		if !ok {
			return false
		}
		properties = append(properties, atoms.Property{Name: name, Value: value})
	}
	s.Properties = properties
	return true
}

// readQM9Footer reads the frequencies, and the SMILES and InChI from before and
// after relaxation, as far as they are there.
func (r *reader) readQM9Footer(s *atoms.Structure) {
	for _, name := range []string{"frequencies", "smiles", "inchi"} {
		line, _ := r.Peek(0)
		words := textio.Fields(nil, line)
		if _, isCount := atomCount(line); isCount || len(words) == 0 || isAtomLine(line) {
			return
		}
		if name == "frequencies" {
			if values := (pair{text: line, opener: '['}).array(); values != nil {
				s.SetProperty(name, values)
			}
		} else {
			s.SetProperty(name, textio.String(words[0]))
			s.SetProperty(name+"_relaxed", textio.String(words[len(words)-1]))
		}
		r.Next()
	}
}

// readVectorLines reads a cell given as the pseudo-atoms VEC1 to VEC3, as AMS
// writes it.
func (r *reader) readVectorLines(s *atoms.Structure) error {
	for axis := range 3 {
		line, _ := r.Peek(0)
		word, rest := textio.Field(line)
		if len(word) != 4 || string(word[:3]) != "VEC" || int(word[3]-'1') != axis {
			return nil
		}
		vector, _, err := parse.Vector(rest, "cell value")
		if r.Next(); err != nil {
			return r.Errorf("%v", err)
		}
		s.Cell.Vectors[axis], s.Cell.Periodic[axis] = vector, true
	}
	return nil
}
