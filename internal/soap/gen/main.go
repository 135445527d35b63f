// Command gen writes the assembly kernels of package soap. It is a module of its
// own, so that the product does not depend on avo. Each kernel is written once,
// for an abstract vector machine, and its contract stands beside its plain Go
// twin, in kernels_plain.go.
package main

import (
	"go/format"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	var arm neon
	avx2, avx512 := &x86{width: narrow}, &x86{width: wide}
	for _, m := range []machine{avx2, &arm, avx512} {
		directions(m)
		harmonics(m)
		expand(m, wide)
		addScaled(m)
	}
	for _, m := range []machine{avx2, &arm} {
		expand(m, narrow)
		expand(m, folded)
		for _, t := range tiles {
			product(m, t)
		}
	}
	productByColumns(avx512)
	build.Generate()

	for name, text := range arm.files() {
		if err := write("../"+name, []byte(text)); err != nil {
			log.Fatal(err)
		}
	}
}

func write(path string, text []byte) (err error) {
	if filepath.Ext(path) == ".go" {
		if text, err = format.Source(text); err != nil {
			return err
		}
	}
	return os.WriteFile(path, text, 0o644)
}
