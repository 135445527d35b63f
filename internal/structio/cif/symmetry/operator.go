// Package symmetry gives the operators of a space group, from their own text or
// from a Hall symbol, a Hermann-Mauguin symbol or a number.
package symmetry

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/atoms"
)

// MaxOperators is the most operators that a structure may have. A space group
// has 192 at most, but a supercell lists those of each of its cells.
const MaxOperators = 10_000

// Operator maps fractional coordinates f to Rotation·f + Translation.
type Operator struct {
	Rotation    [3]atoms.Vec // rows
	Translation atoms.Vec
}

// Identity is x, y, z.
var Identity = Operator{Rotation: [3]atoms.Vec{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}

// Apply returns the image of f.
func (op *Operator) Apply(f atoms.Vec) atoms.Vec {
	return atoms.Vec{op.Rotation[0].Dot(f), op.Rotation[1].Dot(f), op.Rotation[2].Dot(f)}.Add(op.Translation)
}

// After returns the operator that applies first, and then op.
func (op *Operator) After(first Operator) Operator {
	product := Operator{Translation: op.Apply(first.Translation)}
	for i, row := range op.Rotation {
		product.Rotation[i] = atoms.Cell{Vectors: first.Rotation}.Cartesian(row)
	}
	return product
}

// Inverse returns the operator that undoes op.
func (op *Operator) Inverse() (inverse Operator) {
	for j, column := range (atoms.Cell{Vectors: op.Rotation}).Reciprocal() {
		for i, x := range column {
			inverse.Rotation[i][j] = x
		}
	}
	inverse.Translation = inverse.Apply(op.Translation).Scale(-1)
	return inverse
}

// Determinant is 1 or -1 in magnitude for any symmetry of a lattice.
func (op *Operator) Determinant() float64 {
	return op.Rotation[0].Dot(op.Rotation[1].Cross(op.Rotation[2]))
}

// Fit reports whether the operators keep lengths and angles in a cell, to a few
// percent: whether they are for these axes.
func Fit(operators []Operator, cell atoms.Cell) bool {
	const tolerance = 0.03
	return Misfit(operators, cell) <= tolerance
}

// Misfit returns the largest relative change that the operators make to the dot
// product of two cell vectors.
func Misfit(operators []Operator, cell atoms.Cell) float64 {
	worst := 0.0 // squared
	for _, op := range operators {
		var images [3]atoms.Vec
		for j := range images {
			images[j] = cell.Cartesian(atoms.Vec{op.Rotation[0][j], op.Rotation[1][j], op.Rotation[2][j]})
			for i, a := range cell.Vectors[:j+1] {
				b := cell.Vectors[j]
				if d, size := images[i].Dot(images[j])-a.Dot(b), a.Dot(a)*b.Dot(b); d*d > worst*size {
					worst = d * d / size
				}
			}
		}
	}
	return math.Sqrt(worst)
}

// ParseOperator reads text such as "-x+1/2, y, 0.25-z". A fourth part, the time
// reversal of a magnetic group, is ignored.
func ParseOperator(text string) (op Operator, err error) {
	rest := text
	for i := range 3 {
		var part string
		var ok bool
		part, rest, _ = strings.Cut(rest, ",")
		if op.Rotation[i], op.Translation[i], ok = parseSum(part); !ok {
			return op, fmt.Errorf("%.60q is not a symmetry operator such as '-x, y+1/2, -z'", text)
		}
	}
	if op.Determinant() == 0 {
		return op, fmt.Errorf("the symmetry operator %.60q does not use all of x, y and z", text)
	}
	return op, nil
}

// parseSum reads signed terms such as x, 2*y, z/2, 1/3 and 0.5.
func parseSum(text string) (row atoms.Vec, constant float64, ok bool) {
	const ignored = " \t_*()'\""
	for terms := 0; ; terms++ {
		if text = strings.TrimLeft(text, ignored); text == "" {
			// 0.333 stands for a third.
			if exact := math.Round(24*constant) / 24; math.Abs(constant-exact) < 4e-4 || math.Abs(3*constant-math.Round(3*constant)) < 0.011 {
				constant = exact
			}
			return row, constant, terms > 0
		}
		factor, axis, empty := 1.0, -1, true
		unsigned := strings.TrimLeft(text, "+- ")
		if strings.Count(text[:len(text)-len(unsigned)], "-")%2 == 1 {
			factor = -1
		}
		for text = unsigned; text != "" && text[0] != '+' && text[0] != '-'; text = strings.TrimLeft(text, ignored) {
			if letter := text[0] | 0x20; letter >= 'x' && letter <= 'z' && axis < 0 {
				axis, text, empty = int(letter-'x'), text[1:], false
				continue
			}
			digits, divides := strings.CutPrefix(text, "/")
			text = strings.TrimLeft(digits, "0123456789.")
			x, err := strconv.ParseFloat(digits[:len(digits)-len(text)], 64)
			if err != nil || x > 1e6 || divides && (x < 1 || empty) || !divides && !empty {
				return row, 0, false
			}
			if divides {
				x = 1 / x
			}
			factor, empty = factor*x, false
		}
		switch {
		case empty:
			return row, 0, false
		case axis >= 0:
			row[axis] += factor
		default:
			constant += factor
		}
	}
}

// key identifies an operator up to lattice translations.
func (op *Operator) key() (key [12]int32) {
	const steps = 24 * 24 * 35 // thirds and quarters, in cells enlarged up to eight times
	for i, row := range op.Rotation {
		for j, x := range row {
			key[3*i+j] = int32(math.Round(steps * x))
		}
		key[9+i] = int32(math.Round(steps*(op.Translation[i]-math.Floor(op.Translation[i])))) % steps
	}
	return key
}

// Distinct drops operators that repeat an earlier one, in place.
func Distinct(operators []Operator) []Operator {
	seen := make(map[[12]int32]bool, len(operators))
	return slices.DeleteFunc(operators, func(op Operator) bool {
		key := op.key()
		repeats := seen[key]
		seen[key] = true
		return repeats
	})
}

// generate returns the group of the generators, or nil if it is too large.
func generate(generators []Operator) []Operator {
	group := []Operator{Identity}
	seen := map[[12]int32]bool{Identity.key(): true}
	for i := 0; i < len(group); i++ {
		for _, generator := range generators {
			product := generator.After(group[i])
			for axis, t := range product.Translation {
				product.Translation[axis] = t - math.Floor(t+1e-9)
			}
			if key := product.key(); !seen[key] {
				seen[key], group = true, append(group, product)
			}
		}
		if len(group) > MaxOperators {
			return nil
		}
	}
	return group
}
