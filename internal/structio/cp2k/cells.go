package cp2k

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// Cells holds the cell of each step of a run.
type Cells struct {
	// File is where they were found.
	File string

	periodic [3]bool
	rows     [][3]atoms.Vec
	byStep   map[int64][]int // a restarted run repeats steps
	steps    []int64         // ascending
	varies   bool
	next     int // the row after the one that was taken last
}

// OpenCells reads PROJECT-1.cell beside a trajectory, or else PROJECT-1.restart
// if the run kept its cell fixed. It returns nil if neither tells.
func OpenCells(trajectory string) (*Cells, error) {
	if Content(trajectory) != Positions {
		return nil, nil
	}
	cellFile, restartFile := CellFiles(trajectory)
	state := restart{periodic: [3]bool{true, true, true}}
	if err := eachLine(restartFile, state.readLine); err != nil {
		return nil, err
	}
	c := &Cells{File: cellFile, periodic: state.periodic, byStep: map[int64][]int{}}
	if err := eachLine(cellFile, c.readRow); err != nil {
		return nil, err
	}
	if len(c.rows) == 0 {
		if state.found != [3]bool{true, true, true} || state.cellMoves {
			return nil, nil
		}
		c.File, c.rows = restartFile, [][3]atoms.Vec{state.vectors}
	}
	slices.Sort(c.steps)
	return c, nil
}

// At returns the cell of a step, and reports whether it is that step's own
// rather than that of the nearest before it. Steps must come in the file's order.
func (c *Cells) At(step int64) (cell atoms.Cell, isExact bool) {
	if c.periodic == [3]bool{} {
		return atoms.Cell{}, true
	}
	if !c.varies {
		return atoms.Cell{Vectors: c.rows[0], Periodic: c.periodic}, true
	}
	i, isExact := slices.BinarySearch(c.steps, step)
	if !isExact {
		i = max(0, i-1)
	}
	rows := c.byStep[c.steps[i]]
	repeat, _ := slices.BinarySearch(rows, c.next)
	row := rows[min(repeat, len(rows)-1)]
	if isExact {
		c.next = row + 1
	}
	return atoms.Cell{Vectors: c.rows[row], Periodic: c.periodic}, isExact
}

// readRow reads the step, the time, the vectors a, b and c, and the volume.
func (c *Cells) readRow(line []byte) error {
	word, rest := textio.Field(line)
	step, ok := textio.Int(word)
	if !ok {
		return fmt.Errorf("a row of CP2K's cells starts with its step, but this is %s", textio.Quote(line))
	}
	_, rest = textio.Field(rest)
	var vectors [3]atoms.Vec
	for axis := range vectors {
		var err error
		if vectors[axis], rest, err = parse.Vector(rest, "cell value"); err != nil {
			return err
		}
	}
	if c.byStep[step] == nil {
		c.steps = append(c.steps, step)
	}
	c.byStep[step], c.rows = append(c.byStep[step], len(c.rows)), append(c.rows, vectors)
	c.varies = c.varies || vectors != c.rows[0]
	return nil
}

// restart is what a restart file, which is a whole input, says of the cell.
type restart struct {
	sections  []string
	vectors   [3]atoms.Vec
	found     [3]bool
	periodic  [3]bool
	cellMoves bool
}

func (r *restart) readLine(line []byte) error {
	word, rest := textio.Field(line)
	value, _ := textio.Field(rest)
	key, inCell := strings.ToUpper(string(word)), slices.Equal(r.sections, []string{"&FORCE_EVAL", "&SUBSYS", "&CELL"})
	switch value := strings.ToUpper(string(value)); {
	case key == "&END":
		r.sections = r.sections[:max(0, len(r.sections)-1)]
	case key[0] == '&':
		r.sections = append(r.sections, key)
	case key == "RUN_TYPE":
		r.cellMoves = r.cellMoves || value == "CELL_OPT" || value == "MC"
	case key == "ENSEMBLE":
		r.cellMoves = r.cellMoves || !slices.Contains([]string{"NVE", "NVT", "NVT_ADIABATIC", "LANGEVIN", "ISOKIN"}, value)
	case inCell && key == "PERIODIC":
		r.periodic = [3]bool{strings.Contains(value, "X"), strings.Contains(value, "Y"), strings.Contains(value, "Z")}
	case inCell && (key == "A" || key == "B" || key == "C"):
		var err error
		r.vectors[key[0]-'A'], _, err = parse.Vector(rest, "cell value")
		r.found[key[0]-'A'] = err == nil // CP2K writes plain Å; anything else was edited
	}
	return nil
}

// eachLine visits the whole lines of a file that are no comments, if it is
// there, compressed or not.
func eachLine(file string, visit func(line []byte) error) error {
	file = textio.Existing(file)
	if file == "" {
		return nil
	}
	opened, err := os.Open(file)
	if err != nil {
		return fault.Input("cannot read the cell: %v", err)
	}
	defer func() { _ = opened.Close() }() // nothing was written
	text, err := textio.Decompress(opened)
	if err != nil {
		return fault.Input("%s: cannot read the file: %v", file, err)
	}
	lines := textio.NewLines(text)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if line = textio.Trim(line); len(line) == 0 || bytes.HasPrefix(line, []byte("#")) {
			continue
		}
		// A job that was killed may leave half a last row.
		if err := visit(line); err != nil && !lines.Unterminated() {
			return fault.Input("%s:%d: %v", file, lines.Number(), err)
		}
	}
	if err := lines.Err(); err != nil {
		return fault.Input("%s:%d: cannot read on: %v", file, lines.Number()+1, err)
	}
	return nil
}
