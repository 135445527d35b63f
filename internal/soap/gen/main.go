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
	for _, m := range []machine{&x86{width: 4}, &arm, &x86{width: 8}} {
		harmonics(m)
		expand(m, m.lanes())
		for rows := 2; rows <= m.lanes(); rows += 2 {
			product(m, rows)
		}
		addScaled(m)
	}
	expand(&x86{width: 4}, 8) // a narrow last strip beside wide ones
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
