// Command soap times SOAP or neighbour lists for bench_soap.py and
// bench_neighbors.py, on structures that harness/structures.py has written.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"runtime/pprof"
	"time"

	"soapmap/internal/atoms"
)

type result = map[string]any

var repeats = flag.Int("repeats", 1, "the number of runs, of which the fastest counts")

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func fastest(work func()) float64 {
	seconds := math.Inf(1)
	for range *repeats {
		start := time.Now()
		work()
		seconds = min(seconds, time.Since(start).Seconds())
	}
	return seconds
}

func elements(numbers []int) (elements []atoms.Element) {
	for _, number := range numbers {
		elements = append(elements, atoms.Element(number))
	}
	return elements
}

func read(path string) (structures []*atoms.Structure) {
	var frames []struct {
		Numbers   []int
		Positions []atoms.Vec
		Cell      [3]atoms.Vec
		PBC       [3]bool
	}
	check(json.Unmarshal(must(os.ReadFile(path)), &frames))
	for i, f := range frames {
		structures = append(structures, &atoms.Structure{
			File: path, Frame: i, Elements: elements(f.Numbers), Positions: f.Positions,
			Cell: atoms.Cell{Vectors: f.Cell, Periodic: f.PBC},
		})
	}
	return structures
}

func main() {
	settings := flag.String("soap", "", "SOAP options as JSON, with atomic numbers; without them, neighbours are listed")
	cutoff := flag.Float64("cutoff", 4, "of the neighbour lists, in Å")
	copies := flag.Int("copies", 1, "repeat each cell so many times along each axis")
	profile := flag.String("profile", "", "write a CPU profile to this file")
	flag.Parse()

	structures := read(flag.Arg(0))
	for _, s := range structures {
		replicate(s, *copies)
	}
	if *profile != "" {
		check(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	if *settings == "" {
		check(json.NewEncoder(os.Stdout).Encode(listNeighbors(structures, *cutoff)))
	} else {
		check(json.NewEncoder(os.Stdout).Encode(pool(structures, *settings)))
	}
}

func replicate(s *atoms.Structure, copies int) {
	for k, vector := range s.Cell.Vectors {
		for i := range (copies - 1) * s.Len() {
			s.Elements, s.Positions = append(s.Elements, s.Elements[i]), append(s.Positions, s.Positions[i].Add(vector))
		}
		s.Cell.Vectors[k] = vector.Scale(float64(copies))
	}
}
