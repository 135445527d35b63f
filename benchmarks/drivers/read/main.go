// Command read times structio.Read on the files and folders that it is given.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"time"

	"soapmap/internal/atoms"
	"soapmap/internal/base/memory"
	"soapmap/internal/structio"
)

type result struct {
	Seconds float64 `json:"seconds"`
	Atoms   int     `json:"atoms"`
	Volume  float64 `json:"volume"`
	Energy  float64 `json:"energy"`
}

func main() {
	repeats := flag.Int("repeats", 5, "report the fastest of this many passes")
	flag.Parse()
	memory.TuneCollector(memory.Limit()) // as the command does
	files, err := structio.Expand(flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	best := result{Seconds: math.Inf(1)}
	for range *repeats {
		var pass result
		start := time.Now()
		for s, err := range structio.Read(files, structio.Options{}) {
			if err != nil {
				log.Fatal(err)
			}
			pass.Atoms += s.Len()
			pass.Volume += s.Cell.Volume()
			energy, _ := atoms.Number(s.Property("energy"))
			pass.Energy += energy
		}
		if pass.Seconds = time.Since(start).Seconds(); pass.Seconds < best.Seconds {
			best = pass
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(best); err != nil {
		log.Fatal(err)
	}
}
