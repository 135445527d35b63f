package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 is AVX2, with vectors of four numbers, or AVX-512, with eight.
type x86 struct {
	width    int
	offsets  map[string]int
	integers []reg.Register
	vectors  []reg.VecVirtual
}

func (x *x86) name() string { return map[int]string{4: "AVX2", 8: "AVX512"}[x.width] }

func (x *x86) lanes() int { return x.width }

func (x *x86) begin(name, parameters string) {
	build.TEXT(name, build.NOSPLIT, "func("+parameters+")")
	build.Pragma("noescape")
	x.offsets, _ = frame(parameters)
	x.integers = []reg.Register{nil}
}

func (x *x86) end() {
	build.VZEROUPPER()
	build.RET()
}

// scope leaves the registers to avo, which sees when they fall out of use.
func (x *x86) scope(body func()) { body() }

func (x *x86) slot(name string) operand.Mem { return operand.NewParamAddr(name, x.offsets[name]) }

func (x *x86) memory(a address) operand.Mem {
	return operand.Mem{Base: x.integers[a.base], Index: x.integers[a.index], Scale: uint8(a.scale), Disp: a.offset}
}

func (x *x86) newInteger(from operand.Op) integer {
	r := build.GP64()
	build.MOVQ(from, r)
	x.integers = append(x.integers, r)
	return integer(len(x.integers) - 1)
}

func (x *x86) argument(name string) integer { return x.newInteger(x.slot(name)) }

func (x *x86) setArgument(name string, value integer) { build.MOVQ(x.integers[value], x.slot(name)) }

func (x *x86) splatArgument(dst vector, name string) {
	build.VBROADCASTSD(x.slot(name), x.vectors[dst])
}

func (x *x86) constant(value int) integer { return x.newInteger(operand.I32(value)) }

func (x *x86) clone(src integer) integer { return x.newInteger(x.integers[src]) }

func (x *x86) loadInteger(from address) integer { return x.newInteger(x.memory(from)) }

func (x *x86) increase(dst integer, by int) { build.ADDQ(operand.I32(by), x.integers[dst]) }

func (x *x86) addInteger(dst, src integer) { build.ADDQ(x.integers[src], x.integers[dst]) }

func (x *x86) wordsToBytes(dst integer) { build.SHLQ(operand.Imm(3), x.integers[dst]) }

func (x *x86) label(name string) { build.Label(name) }

func (x *x86) jump(label string) { build.JMP(operand.LabelRef(label)) }

func (x *x86) jumpIf(a integer, is condition, b int, label string) {
	build.CMPQ(x.integers[a], operand.I32(b))
	map[condition]func(operand.Op){less: build.JL, greater: build.JG}[is](operand.LabelRef(label))
}

func (x *x86) newVector() vector {
	x.vectors = append(x.vectors, map[int]func() reg.VecVirtual{4: build.YMM, 8: build.ZMM}[x.width]())
	return vector(len(x.vectors) - 1)
}

func (x *x86) zero(dst vector) { build.VXORPD(x.vectors[dst], x.vectors[dst], x.vectors[dst]) }

func (x *x86) move(dst, src vector) { build.VMOVAPD(x.vectors[src], x.vectors[dst]) }

func (x *x86) load(dst vector, from address) { build.VMOVUPD(x.memory(from), x.vectors[dst]) }

func (x *x86) splat(dst vector, from address) { build.VBROADCASTSD(x.memory(from), x.vectors[dst]) }

func (x *x86) splatPair(dst vector, from address) {
	build.VBROADCASTF128(x.memory(from), x.vectors[dst])
}

func (x *x86) spread(dst, pair vector) {
	build.VPERMILPD(operand.Imm(0b1100), x.vectors[pair], x.vectors[dst])
}

func (x *x86) swapHalves(dst vector) {
	build.VPERM2F128(operand.Imm(1), x.vectors[dst], x.vectors[dst], x.vectors[dst])
}

func (x *x86) store(to address, src vector) { build.VMOVUPD(x.vectors[src], x.memory(to)) }

func (x *x86) compute(dst, a vector, op operation, b vector) {
	[]func(...operand.Op){
		add: build.VADDPD, subtract: build.VSUBPD, multiply: build.VMULPD,
		divide: build.VDIVPD, maximum: build.VMAXPD, multiplyAdd: build.VFMADD231PD,
	}[op](x.vectors[b], x.vectors[a], x.vectors[dst])
}

func (x *x86) root(dst, src vector) { build.VSQRTPD(x.vectors[src], x.vectors[dst]) }

func (x *x86) multiplyAddSplat(dst, a []vector, b address) {
	if x.width == wide && len(dst) == 1 {
		build.VFMADD231PD_BCST(x.memory(b), x.vectors[a[0]], x.vectors[dst[0]])
		return
	}
	factor := x.newVector()
	x.splat(factor, b)
	for i := range dst {
		x.compute(dst[i], a[i], multiplyAdd, factor)
	}
}

func (x *x86) horner(dst, argument vector, c address) {
	build.VFMADD213PD(x.memory(c), x.vectors[argument], x.vectors[dst])
}
