package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	cacheLine = 64
	unroll    = 4
	lookahead = 8 // steps by which B is fetched ahead of its use
)

// tiler holds the registers of a tile kernel.
type tiler struct {
	isa
	width int                // vectors in a row
	sums  [][]reg.VecVirtual // the tile
	a     []reg.Register     // a pointer for every four rows of A
	aRow  rowSteps
	aCol  reg.Register
	b     reg.Register
}

// tile writes the kernel of the matrix product for tiles of the given width in vectors.
func tile(set isa, width int) {
	begin(fmt.Sprintf("tile%sx%d", set.name, width*set.lanes), tileSignature)
	t := tiler{isa: set, width: width, aRow: newRowSteps("aRow"), aCol: stride("aCol")}
	a, c, cRow := pointer("a"), pointer("c"), stride("cRow")

	// The next panel of B follows this one. Fetching it bit by bit hides the slow caches.
	nextPanel := integer("depth")
	build.IMUL3Q(operand.U32(width*set.bytes()), nextPanel, nextPanel)
	build.ADDQ(pointer("b"), nextPanel)

	repeat("tile", integer("tiles"), 1, func() {
		t.start(a, clone(c), cRow)
		depth := integer("depth")
		repeat("unrolled", depth, unroll, func() {
			build.PREFETCHT1(at(nextPanel, 0))
			advance(nextPanel, cacheLine)
			t.steps(unroll)
		})
		repeat("single", depth, 1, func() { t.steps(1) })
		t.finish(c, cRow)
	})
	end()
}

// start clears the sums, fetches the tile of C, and moves a on to the next tile.
func (t *tiler) start(a, c, cRow reg.Register) {
	t.b = pointer("b")
	for i := range t.rows {
		if i%4 == 0 {
			t.a = append(t.a, clone(a))
			build.LEAQ(t.aRow.row(a, 4), a)
		}
		t.sums = append(t.sums, t.vectors(t.width))
		for _, sum := range t.sums[i] {
			build.VXORPD(sum, sum, sum)
		}
		for offset := 0; offset < t.width*t.bytes(); offset += cacheLine {
			build.PREFETCHT0(at(c, offset))
		}
		build.PREFETCHT0(at(c, t.width*t.bytes()-word))
		build.ADDQ(cRow, c)
	}
}

// steps adds the outer products of count columns of A with rows of B.
func (t *tiler) steps(count int) {
	offset := 0
	for range count {
		row := t.vectors(t.width)
		for _, v := range row {
			build.VMOVUPD(at(t.b, offset), v)
			// With AVX2 the panel fits the first cache and stays there.
			if t.bytes() == cacheLine {
				build.PREFETCHT0(at(t.b, offset+lookahead*t.width*t.bytes()))
			}
			offset += t.bytes()
		}
		for i, sums := range t.sums {
			factor := t.broadcast(t.aRow.row(t.a[i/4], i%4))
			for j, sum := range sums {
				build.VFMADD231PD(row[j], factor, sum)
			}
		}
		for _, a := range t.a {
			build.ADDQ(t.aCol, a)
		}
	}
	advance(t.b, offset)
}

// finish stores α·sums + β·C and moves c on to the next tile.
func (t *tiler) finish(c, cRow reg.Register) {
	alpha, beta := t.broadcast(argument("alpha")), t.broadcast(argument("beta"))
	store := func(combine func(sum reg.VecVirtual, old operand.Mem)) {
		for _, sums := range t.sums {
			for j, sum := range sums {
				place := at(c, j*t.bytes())
				build.VMULPD(alpha, sum, sum)
				combine(sum, place)
				build.VMOVUPD(sum, place)
			}
			build.ADDQ(cRow, c)
		}
	}
	bits := build.GP64()
	build.MOVQ(argument("beta"), bits)
	build.ADDQ(bits, bits) // drops the sign
	build.JZ(operand.LabelRef("overwrite"))
	store(func(sum reg.VecVirtual, old operand.Mem) { build.VFMADD231PD(old, beta, sum) })
	build.JMP(operand.LabelRef("stored"))
	build.Label("overwrite")
	store(func(reg.VecVirtual, operand.Mem) {})
	build.Label("stored")
}

// substitute writes forward substitution on one tile of full width.
func substitute(set isa) {
	begin("substitute"+set.name, "func(l []float64, lRow int, x []float64)")
	l, lRow, x := pointer("l"), stride("lRow"), pointer("x")
	var solved [][]reg.VecVirtual
	for i := range set.rows {
		row := set.vectors(tileWidths)
		place := func(j int) operand.Mem { return at(x, (i*tileWidths+j)*set.bytes()) }
		for j, v := range row {
			build.VMOVUPD(place(j), v)
		}
		for p, above := range solved {
			factor := set.broadcast(at(l, p*word))
			for j, v := range row {
				build.VFNMADD231PD(above[j], factor, v)
			}
		}
		reciprocal := set.broadcast(at(l, i*word))
		for j, v := range row {
			build.VMULPD(reciprocal, v, v)
			build.VMOVUPD(v, place(j))
		}
		solved = append(solved, row)
		build.ADDQ(lRow, l)
	}
	end()
}
