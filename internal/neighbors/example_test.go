package neighbors_test

import (
	"fmt"
	"log"

	"soapmap/internal/atoms"
	"soapmap/internal/neighbors"
)

// The one atom of copper's primitive cell has twelve images of itself around it.
func ExampleEach() {
	const half = 3.61 / 2
	copper := &atoms.Structure{
		Elements:  []atoms.Element{29},
		Positions: []atoms.Vec{{}},
		Cell: atoms.Cell{
			Vectors:  [3]atoms.Vec{{0, half, half}, {half, 0, half}, {half, half, 0}},
			Periodic: [3]bool{true, true, true},
		},
	}
	counts := map[string]int{}
	err := neighbors.Each(copper, 4, func(_, _ int, vector atoms.Vec) {
		counts[fmt.Sprintf("%.2f Å", vector.Norm())]++
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(counts)
	// Output: map[2.55 Å:12 3.61 Å:6]
}

// A List gives the neighbours of any one atom. It and the Shell can be used again.
func ExampleList() {
	water := &atoms.Structure{
		Elements:  []atoms.Element{8, 1, 1},
		Positions: []atoms.Vec{{0, 0, 0}, {0.76, 0.59, 0}, {-0.76, 0.59, 0}},
	}
	var list neighbors.List
	var shell neighbors.Shell
	if err := list.Build(water, 1.2); err != nil {
		log.Fatal(err)
	}
	if err := list.Around(&shell, 1); err != nil {
		log.Fatal(err)
	}
	for k, atom := range shell.Atom {
		fmt.Println(water.Elements[atom], shell.At(k))
	}
	// Output: O [-0.76 -0.59 0]
}
