package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// rowKernels writes the kernels that multiply four long rows by one vector.
// Memory limits them, so AVX2 also serves the machines that have AVX-512.
func rowKernels() {
	begin("addSymmetricAVX2", "func(n int, a []float64, aRow int, x, y, weights, sums []float64)")
	sums, weights := zeros(), fourWeights()
	eachColumn(word, build.VMOVUPD, []string{"x", "y"}, func(rows []reg.VecVirtual, vectors []operand.Mem) {
		addDots(sums, rows, vectors[0])
		combineRows(build.VFMADD231PD, vectors[1], rows, weights)
	})
	storeSums(build.VADDPD, sums)
	end()

	begin("subtractDotsAVX2", "func(n int, a []float32, aRow int, x, sums []float64)")
	sums = zeros()
	eachColumn(word/2, build.VCVTPS2PD, []string{"x"}, func(rows []reg.VecVirtual, vectors []operand.Mem) {
		addDots(sums, rows, vectors[0])
	})
	storeSums(build.VSUBPD, sums)
	end()

	begin("subtractRowsAVX2", "func(n int, a []float32, aRow int, y, weights []float64)")
	weights = fourWeights()
	eachColumn(word/2, build.VCVTPS2PD, []string{"y"}, func(rows []reg.VecVirtual, vectors []operand.Mem) {
		combineRows(build.VFNMADD231PD, vectors[0], rows, weights)
	})
	end()
}

// instruction is one of avo's functions that write an instruction.
type instruction func(...operand.Op)

// eachColumn loads four columns of the rows at a time, whose numbers have the given
// size, and gives body their places in the named vectors.
func eachColumn(size int, load instruction, names []string, body func(rows []reg.VecVirtual, vectors []operand.Mem)) {
	const ahead = 8 * cacheLine
	a, aRow := pointer("a"), stepsOf(strideOf("aRow", size))
	var vectors []operand.Mem
	for _, name := range names {
		vectors = append(vectors, at(pointer(name), 0))
	}
	repeat("columns", integer("n"), avx2.lanes, func() {
		rows := avx2.vectors(4)
		for i, row := range rows {
			build.PREFETCHT0(aRow.row(a, i).Offset(ahead))
			load(aRow.row(a, i), row)
		}
		body(rows, vectors)
		advance(a, avx2.lanes*size)
		for _, vector := range vectors {
			advance(vector.Base, avx2.bytes())
		}
	})
}

func zeros() []reg.VecVirtual {
	sums := avx2.vectors(4)
	for _, sum := range sums {
		build.VXORPD(sum, sum, sum)
	}
	return sums
}

func fourWeights() (weights []reg.VecVirtual) {
	base := pointer("weights")
	for i := range 4 {
		weights = append(weights, avx2.broadcast(at(base, i*word)))
	}
	return weights
}

func addDots(sums, rows []reg.VecVirtual, place operand.Mem) {
	x := avx2.vector()
	build.VMOVUPD(place, x)
	for i, row := range rows {
		build.VFMADD231PD(row, x, sums[i])
	}
}

func combineRows(fused instruction, place operand.Mem, rows, weights []reg.VecVirtual) {
	y := avx2.vector()
	build.VMOVUPD(place, y)
	for i, row := range rows {
		fused(row, weights[i], y)
	}
	build.VMOVUPD(y, place)
}

// storeSums adds up the lanes of each of four vectors, and combines the argument sums with those totals.
func storeSums(combine instruction, sums []reg.VecVirtual) {
	v, place := avx2.vectors(3), at(pointer("sums"), 0)
	build.VHADDPD(sums[1], sums[0], sums[0])
	build.VHADDPD(sums[3], sums[2], sums[2])
	build.VPERM2F128(operand.Imm(0x20), sums[2], sums[0], v[0])
	build.VPERM2F128(operand.Imm(0x31), sums[2], sums[0], v[1])
	build.VADDPD(v[0], v[1], v[0])
	build.VMOVUPD(place, v[2])
	combine(v[0], v[2], v[2])
	build.VMOVUPD(v[2], place)
}
