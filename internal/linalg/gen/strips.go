package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The kernels in this file work on strips of four rows. Memory limits them, so
// AVX2 also serves the machines that have AVX-512.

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

func symv() {
	begin("symvAVX2", "func(n int, a []float64, aRow int, x, y []float64)")
	a, aRow, x, y := pointer("a"), newRowSteps("aRow"), pointer("x"), pointer("y")
	n := integer("n")
	dots, factors := avx2.vectors(4), avx2.vectors(4)
	for i, dot := range dots {
		build.VXORPD(dot, dot, dot)
		build.VBROADCASTSD(operand.Mem{Base: x, Index: n, Scale: word, Disp: i * word}, factors[i])
	}
	repeat("block", n, 4, func() {
		xs, ys, row := avx2.vector(), avx2.vector(), avx2.vector()
		build.VMOVUPD(at(x, 0), xs)
		build.VMOVUPD(at(y, 0), ys)
		for i, dot := range dots {
			build.VMOVUPD(aRow.row(a, i), row)
			build.VFMADD231PD(row, xs, dot)
			build.VFMADD231PD(row, factors[i], ys)
		}
		build.VMOVUPD(ys, at(y, 0))
		advance(a, avx2.bytes())
		advance(x, avx2.bytes())
		advance(y, avx2.bytes())
	})
	// Add up the lanes of each dot product, into one lane each.
	build.VHADDPD(dots[1], dots[0], dots[0])
	build.VHADDPD(dots[3], dots[2], dots[2])
	build.VPERM2F128(operand.Imm(0x20), dots[2], dots[0], dots[1])
	build.VPERM2F128(operand.Imm(0x31), dots[2], dots[0], dots[3])
	build.VADDPD(dots[3], dots[1], dots[1])
	build.VADDPD(at(y, 0), dots[1], dots[1])
	build.VMOVUPD(dots[1], at(y, 0))
	end()
}
