// Command gen writes the assembly kernels of package linalg. It is a module of
// its own, so that the product does not depend on avo. The kernels' contracts
// stand beside their plain Go twins, in kernels_plain.go.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
)

// word is the size of a float64 in bytes.
const word = 8

// tileWidths is the number of widths in which a tile kernel comes.
const tileWidths = 3

const tileSignature = "func(tiles, depth int, alpha float64, a []float64, aRow, aCol int, " +
	"b []float64, beta float64, c []float64, cRow int)"

func main() {
	for _, set := range []isa{avx2, avx512} {
		for vectors := 1; vectors <= tileWidths; vectors++ {
			tile(set, vectors)
		}
		substitute(set)
		expm1(set)
	}
	transpose()
	rowKernels()
	build.Generate()

	assembly, stubs := neon()
	for name, text := range map[string]string{"../kernels_arm64.s": assembly, "../stubs_arm64.go": stubs} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
