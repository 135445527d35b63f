// Command linalg times one routine of package linalg for bench_linalg.py.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"math"
	"os"
	"time"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/cpu"
	"soapmap/internal/linalg"
)

// operand returns the matrix that bench_linalg.py makes too: symmetric, and
// positive definite by its diagonal.
func operand(n int) *mat.Dense {
	wave := make([]float64, 2*n)
	for i := range wave {
		wave[i] = math.Sin(float64(i * i))
	}
	a := linalg.NewMatrix(n, n)
	for i := range n {
		copy(a.RawRowView(i), wave[i:])
		a.Set(i, i, float64(n))
	}
	return a
}

func measure(routine string, n, repeats int) map[string]any {
	a, c := operand(n), linalg.NewMatrix(n, n)
	seconds := math.Inf(1)
	for range repeats {
		c.Copy(a)
		start := time.Now()
		switch routine {
		case "gemm":
			linalg.Gemm(blas.NoTrans, blas.NoTrans, 1, a, a, 0, c)
		case "syrk":
			linalg.Syrk(blas.NoTrans, 1, a, 0, c)
		case "cholesky":
			if !linalg.Cholesky(c) {
				log.Fatal("the matrix is not positive definite")
			}
		default:
			log.Fatalf("no routine %q", routine)
		}
		seconds = min(seconds, time.Since(start).Seconds())
	}
	return map[string]any{"seconds": seconds, "last_row": c.RawRowView(n - 1)[:n-1]}
}

func main() {
	routine := flag.String("routine", "", "gemm, syrk or cholesky; without one, only the CPU levels are listed")
	n := flag.Int("n", 1000, "the order of the matrices")
	repeats := flag.Int("repeats", 1, "the number of runs, of which the fastest counts")
	flag.Parse()

	var levels []string
	for _, level := range cpu.Available() {
		levels = append(levels, level.String())
	}
	result := map[string]any{"levels": levels}
	if *routine != "" {
		result = measure(*routine, *n, *repeats)
	}
	if err := json.NewEncoder(os.Stdout).Encode(result); err != nil {
		log.Fatal(err)
	}
}
