// Command within writes the kernel of package neighbors, whose contract stands
// beside its plain twin, in within.go. It is for AVX2 alone: NEON has no quick way
// from a comparison to a bit mask.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Two vectors of points are compared at a time.
const lanes, vectorLanes = 8, 4

// setBits writes a table that lists, for each mask of the lanes, its set bits in
// a byte each.
func setBits() operand.Mem {
	table := build.GLOBL("setBits", build.RODATA|build.NOPTR)
	for mask := range 1 << lanes {
		var places uint64
		for bit := lanes - 1; bit >= 0; bit-- {
			if mask>>bit&1 == 1 {
				places = places<<8 | uint64(bit)
			}
		}
		build.DATA(lanes*mask, operand.U64(places))
	}
	return table
}

type kernel struct {
	found, count, table, point reg.Register
	coordinates, center        [3]reg.Register
	limit, indices             reg.Register
}

func main() {
	table := setBits()
	build.TEXT("withinAVX2", build.NOSPLIT, "func(found []int32, x, y, z []float64, spans []struct{first, end int32}, center *[3]float64, limit float64) int")
	build.Pragma("noescape")
	base := func(slice string) reg.Register { return build.Load(build.Param(slice).Base(), build.GP64()) }
	k := kernel{found: base("found"), count: build.GP64(), table: build.GP64(), point: build.GP64(), limit: build.YMM(), indices: build.YMM()}
	center := build.Load(build.Param("center"), build.GP64())
	for i, name := range []string{"x", "y", "z"} {
		k.coordinates[i], k.center[i] = base(name), build.YMM()
		build.VBROADCASTSD(operand.Mem{Base: center, Disp: 8 * i}, k.center[i])
	}
	limit, err := build.Param("limit").Resolve()
	if err != nil {
		panic(err)
	}
	build.VBROADCASTSD(limit.Addr, k.limit)
	build.LEAQ(table, k.table)
	build.XORQ(k.count, k.count)
	k.scan(base("spans"), build.Load(build.Param("spans").Len(), build.GP64()))
	build.Store(k.count, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

// scan goes through the spans.
func (k *kernel) scan(span, spans reg.Register) {
	left, step, mask := reg.RCX, build.YMM(), build.GP64() // a shift's count must be in CL
	build.MOVQ(operand.U32(lanes), mask)
	build.VMOVQ(mask, step.AsX())
	build.VPBROADCASTD(step.AsX(), step)
	build.JMP(operand.LabelRef("nextSpan"))

	build.Label("span")
	build.MOVLQSX(operand.Mem{Base: span}, k.point)
	build.MOVLQSX(operand.Mem{Base: span, Disp: 4}, left)
	build.VPBROADCASTD(operand.Mem{Base: span}, k.indices)
	build.ADDQ(operand.Imm(8), span)
	build.SUBQ(k.point, left)
	build.JMP(operand.LabelRef("nextVector"))

	build.Label("vector")
	k.keep(k.compare())
	build.VPADDD(step, k.indices, k.indices)
	build.ADDQ(operand.Imm(lanes), k.point)
	build.SUBQ(operand.Imm(lanes), left)
	build.Label("nextVector")
	build.CMPQ(left, operand.Imm(lanes))
	build.JG(operand.LabelRef("vector"))

	// The last step reaches past the span.
	build.MOVQ(operand.U32(1), mask)
	build.SHLQ(reg.CL, mask)
	build.DECQ(mask)
	build.ANDQ(k.compare(), mask)
	k.keep(mask)

	build.Label("nextSpan")
	build.DECQ(spans)
	build.JGE(operand.LabelRef("span"))
}

// compare returns a mask of the lanes whose points are within the limit.
func (k *kernel) compare() reg.GPVirtual {
	low, high := k.compareVector(0), k.compareVector(vectorLanes)
	build.SHLQ(operand.Imm(vectorLanes), high)
	build.ORQ(high, low)
	return low
}

func (k *kernel) compareVector(first int) reg.GPVirtual {
	sum, mask := build.YMM(), build.GP64()
	for i, axis := range k.coordinates {
		d := build.YMM()
		build.VSUBPD(operand.Mem{Base: axis, Index: k.point, Scale: 8, Disp: 8 * first}, k.center[i], d)
		if i == 0 {
			build.VMULPD(d, d, sum)
		} else {
			build.VFMADD231PD(d, d, sum)
		}
	}
	const lessThan = 1
	build.VCMPPD(operand.Imm(lessThan), k.limit, sum, sum)
	build.VMOVMSKPD(sum, mask.As32())
	return mask
}

// keep appends the indices of a mask's lanes to found.
func (k *kernel) keep(mask reg.GPVirtual) {
	kept := build.YMM()
	build.VPMOVZXBD(operand.Mem{Base: k.table, Index: mask, Scale: lanes}, kept)
	build.VPADDD(k.indices, kept, kept)
	build.VMOVDQU(kept, operand.Mem{Base: k.found, Index: k.count, Scale: 4})
	build.POPCNTQ(mask, mask)
	build.ADDQ(mask, k.count)
}
