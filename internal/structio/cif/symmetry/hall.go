package symmetry

import (
	"fmt"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/lazy"
)

// The notation is that of S. R. Hall, Acta Cryst. A37, 517 (1981).
var (
	centrings = map[byte][]atoms.Vec{
		'p': nil, 'a': {{0, .5, .5}}, 'b': {{.5, 0, .5}}, 'c': {{.5, .5, 0}}, 'i': {{.5, .5, .5}},
		'f': {{0, .5, .5}, {.5, 0, .5}},
		'r': {{2. / 3, 1. / 3, 1. / 3}}, 's': {{1. / 3, 1. / 3, 2. / 3}}, 't': {{1. / 3, 2. / 3, 1. / 3}},
	}
	glides = map[rune]atoms.Vec{
		'a': {.5, 0, 0}, 'b': {0, .5, 0}, 'c': {0, 0, .5}, 'n': {.5, .5, .5},
		'u': {.25, 0, 0}, 'v': {0, .25, 0}, 'w': {0, 0, .25}, 'd': {.25, .25, .25},
	}
	// rotations are about z, about a face diagonal normal to z (' and "), or
	// about the body diagonal (*).
	rotations = map[string]string{
		"1": "x,y,z", "2": "-x,-y,z", "3": "-y,x-y,z", "4": "-y,x,z", "6": "x-y,x,z",
		"2'": "-y,-x,-z", `2"`: "y,x,-z", "3*": "z,x,y",
	}
	inversion = Operator{Rotation: [3]atoms.Vec{{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}}

	hallSymbol   = lazy.Regexp(`^(-?) *([pabcifrst])([^(]*)(?:\((.*)\))?$`)
	matrixSymbol = lazy.Regexp(`^(-?)([12346])([1-5]?)([xyz]?)(['"*]?)([abcnuvwd]*)$`)
)

// FromHall returns the operators of a Hall symbol such as "-P 2ybc".
func FromHall(symbol string) ([]Operator, error) {
	text := strings.TrimSpace(strings.ToLower(strings.NewReplacer("_", " ", ";", " ", "''", `"`, "=", `"`).Replace(symbol)))
	if setting := settings().byHall[text]; setting != nil {
		return setting.Operators(), nil
	}
	if group := parseHall(text); group != nil {
		return group, nil
	}
	return nil, fmt.Errorf("%.60q is not a Hall symbol", symbol)
}

// parseHall takes lower case, and returns nil for anything that is no group.
func parseHall(text string) []Operator {
	parts := hallSymbol().FindStringSubmatch(text)
	if parts == nil {
		return nil
	}
	generators := parseMatrices(strings.Fields(parts[3]))
	if generators == nil {
		return nil
	}
	if parts[1] == "-" {
		generators = append(generators, inversion)
	}
	for _, shift := range centrings[parts[2][0]] {
		generators = append(generators, Operator{Identity.Rotation, shift})
	}
	if parts[4] != "" {
		change, ok := parseChangeOfBasis(parts[4])
		if !ok {
			return nil
		}
		// In a larger cell, the old cell's edges are centring translations.
		for _, edge := range Identity.Rotation {
			generators = append(generators, Operator{Identity.Rotation, edge})
		}
		for i, generator := range generators {
			generators[i] = change.After(generator.After(change.Inverse()))
		}
	}
	return generate(generators)
}

func parseMatrices(symbols []string) (generators []Operator) {
	lastOrder, lastAxis := "", 2
	for position, symbol := range symbols {
		parts := matrixSymbol().FindStringSubmatch(symbol)
		if parts == nil || position > 3 {
			return nil
		}
		order, screw, letter, diagonal := parts[2], parts[3], parts[4], parts[5]
		axis := 2
		switch {
		case letter != "":
			axis = int(letter[0] - 'x')
		case diagonal != "":
			axis = lastAxis
		case position == 1 && order == "2" && (lastOrder == "2" || lastOrder == "4"):
			axis = 0
		case position == 1 && order == "2":
			diagonal = "'"
		case position == 2 && order == "3":
			diagonal = "*"
		}
		aboutZ, err := ParseOperator(rotations[order+diagonal])
		if err != nil {
			return nil
		}
		op := turnedTo(aboutZ, axis)
		if parts[1] == "-" {
			op = inversion.After(op)
		}
		if screw != "" {
			op.Translation[axis] = float64(screw[0]-'0') / float64(order[0]-'0')
		}
		for _, glide := range parts[6] {
			op.Translation = op.Translation.Add(glides[glide])
		}
		generators, lastOrder, lastAxis = append(generators, op), order, axis
	}
	return generators
}

// turnedTo renames the axes cyclically, so that z becomes the given one.
func turnedTo(op Operator, axis int) (turned Operator) {
	for i, row := range op.Rotation {
		for j, x := range row {
			turned.Rotation[(i+axis+1)%3][(j+axis+1)%3] = x
		}
	}
	return turned
}

// parseChangeOfBasis reads an operator, or a shift of the origin in twelfths.
func parseChangeOfBasis(text string) (Operator, bool) {
	if strings.Contains(text, ",") {
		change, err := ParseOperator(text)
		return change, err == nil
	}
	change, words := Identity, strings.Fields(text)
	if len(words) != 3 {
		return change, false
	}
	for axis, word := range words {
		twelfths, err := strconv.Atoi(word)
		if err != nil {
			return change, false
		}
		change.Translation[axis] = float64(twelfths) / 12
	}
	return change, true
}
