package main

import (
	"encoding/json"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/cpu"
	"soapmap/internal/neighbors"
	"soapmap/internal/soap"
)

// pool times the mean row of each structure, and returns the last one.
func pool(structures []*atoms.Structure, settings string) result {
	var options struct {
		soap.Options
		Species []int `json:"species"`
		Centers []int `json:"centers"`
	}
	check(json.Unmarshal([]byte(settings), &options))
	options.Options.Species, options.Options.Centers = elements(options.Species), elements(options.Centers)
	calculator := must(soap.New(options.Options))
	rows := mat.NewDense(len(structures), calculator.Width(), nil)
	seconds := fastest(func() { check(calculator.Pooled(rows, structures, true)) })

	var last []float64
	for _, column := range calculator.Columns() {
		last = append(last, column.Factor*rows.At(len(structures)-1, column.Index))
	}
	return result{
		"seconds": seconds, "last_row": last, "level": cpu.Active().String(),
		"flops": flops(structures, calculator, options.Options),
	}
}

// flops counts the arithmetic that no method can avoid: a multiplication and an
// addition per neighbour and coefficient, and per m and distinct column.
func flops(structures []*atoms.Structure, calculator *soap.Calculator, o soap.Options) (total int) {
	var list neighbors.List
	var shell neighbors.Shell
	for _, s := range structures {
		check(list.Build(s, o.Cutoff))
		for _, center := range calculator.Centers(s) {
			check(list.Around(&shell, center))
			present := []atoms.Element{s.Elements[center]}
			for _, atom := range shell.Atom {
				if !slices.Contains(present, s.Elements[atom]) {
					present = append(present, s.Elements[atom])
				}
			}
			channels := len(present) * o.NMax
			total += (o.LMax + 1) * (o.LMax + 1) * (2*shell.Len()*o.NMax + channels*(channels+1))
		}
	}
	return total
}

// listNeighbors times each structure's full list of pairs and their vectors, on
// one thread.
func listNeighbors(structures []*atoms.Structure, cutoff float64) result {
	var (
		list          neighbors.List
		shell         neighbors.Shell
		first, second []int32
		x, y, z       []float64
		pairs         int
	)
	seconds := fastest(func() {
		pairs = 0
		for _, s := range structures {
			check(list.Build(s, cutoff))
			first, second, x, y, z = first[:0], second[:0], x[:0], y[:0], z[:0]
			for i := range s.Len() {
				check(list.Around(&shell, i))
				for range shell.Len() {
					first = append(first, int32(i))
				}
				second, x, y, z = append(second, shell.Atom...), append(x, shell.X...), append(y, shell.Y...), append(z, shell.Z...)
			}
			pairs += len(first)
		}
	})
	var checksum float64
	for k := range first {
		checksum += float64(first[k]%7+1) * float64(second[k]%5+1) * atoms.Vec{x[k], y[k], z[k]}.Norm()
	}
	return result{"seconds": seconds, "pairs": pairs, "checksum": checksum}
}
