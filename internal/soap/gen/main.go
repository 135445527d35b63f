// Command gen writes the assembly kernels of package soap. It is a module of its
// own, so that the product does not depend on avo. Each kernel is written once,
// for an abstract vector machine, and its contract stands beside its plain Go
// twin, in kernels_plain.go.
package main

import (
	"log"
	"os"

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
		if err := os.WriteFile("../"+name, []byte(text), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
