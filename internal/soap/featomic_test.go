package soap

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
)

func TestAgreesWithFeatomic(t *testing.T) {
	var reference struct {
		Species    []int
		Structures []struct {
			Numbers   []int
			Positions []atoms.Vec
			Cell      atoms.Cell
		}
		Cases []struct {
			Options Options
			Rows    [][]float64 // of each structure's first atom
		}
	}
	if err := json.Unmarshal(must(os.ReadFile("../../testdata/featomic/reference.json")), &reference); err != nil || len(reference.Cases) == 0 {
		t.Fatal("no cases:", err)
	}
	elements := func(numbers []int) (elements []atoms.Element) {
		for _, z := range numbers {
			elements = append(elements, atoms.Element(z))
		}
		return elements
	}
	atEachLevel(t, func(t *testing.T, kernels kernelSet) {
		for i, want := range reference.Cases {
			want.Options.Species = elements(reference.Species)
			c := must(newCalculator(want.Options, kernels))
			for j, s := range reference.Structures {
				rows := export(c, atomRows(c, &atoms.Structure{Elements: elements(s.Numbers), Positions: s.Positions, Cell: s.Cell}))
				checkRows(t, fmt.Sprintf("case %d, structure %d", i, j),
					mat.NewDense(1, c.ExportedWidth(), rows.RawRowView(0)), mat.NewDense(1, len(want.Rows[j]), want.Rows[j]), 1e-9)
			}
		}
	})
}
