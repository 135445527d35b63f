package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// transpose writes the kernel that turns a strip of four rows. Memory limits it,
// so AVX2 also serves the machines that have AVX-512.
func transpose() {
	begin("transposeAVX2", "func(n int, dst []float64, dstRow int, src []float64, srcRow int)")
	dst, dstRow := pointer("dst"), newRowSteps("dstRow")
	src, srcRow := pointer("src"), newRowSteps("srcRow")
	repeat("block", integer("n"), 4, func() {
		for half := range 2 {
			// Two columns of rows 0 and 2, and of rows 1 and 3.
			pairs := avx2.vectors(2)
			for i, pair := range pairs {
				build.VMOVUPD(srcRow.row(src, i).Offset(2*half*word), pair.AsX())
				build.VINSERTF128(operand.Imm(1), srcRow.row(src, i+2).Offset(2*half*word), pair, pair)
			}
			columns := avx2.vectors(2)
			build.VUNPCKLPD(pairs[1], pairs[0], columns[0])
			build.VUNPCKHPD(pairs[1], pairs[0], columns[1])
			for j, column := range columns {
				build.VMOVUPD(column, dstRow.row(dst, 2*half+j))
			}
		}
		advance(src, avx2.bytes())
		build.LEAQ(dstRow.row(dst, 4), dst)
	})
	end()
}
