package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa describes a set of x86 vector instructions.
type isa struct {
	name   string
	lanes  int // numbers in a vector
	rows   int // rows of a tile
	vector func() reg.VecVirtual
}

var (
	avx2   = isa{"AVX2", 4, 4, build.YMM}
	avx512 = isa{"AVX512", 8, 8, build.ZMM}
)

func (s isa) bytes() int { return s.lanes * word }

func (s isa) vectors(n int) []reg.VecVirtual {
	v := make([]reg.VecVirtual, n)
	for i := range v {
		v[i] = s.vector()
	}
	return v
}

func (s isa) broadcast(from operand.Op) reg.VecVirtual {
	v := s.vector()
	build.VBROADCASTSD(from, v)
	return v
}

func begin(name, signature string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func at(base reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Disp: offset}
}

// argument returns the place of a scalar argument.
func argument(name string) operand.Mem {
	place, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return place.Addr
}

func integer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func pointer(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

// stride loads an argument that counts numbers, as bytes.
func stride(name string) reg.Register { return strideOf(name, word) }

// strideOf is stride for numbers of the given size, a power of two.
func strideOf(name string, size int) reg.Register {
	r := integer(name)
	build.SHLQ(operand.Imm(uint64(bits.TrailingZeros(uint(size)))), r)
	return r
}

func clone(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func advance(r reg.Register, bytes int) { build.ADDQ(operand.I32(bytes), r) }

// rowSteps addresses four rows from one base register.
type rowSteps struct{ one, three reg.Register }

func newRowSteps(name string) rowSteps { return stepsOf(stride(name)) }

func stepsOf(bytes reg.Register) rowSteps {
	s := rowSteps{bytes, build.GP64()}
	build.LEAQ(operand.Mem{Base: s.one, Index: s.one, Scale: 2}, s.three)
	return s
}

// row is row i, from 0 to 4.
func (s rowSteps) row(base reg.Register, i int) operand.Mem {
	switch i {
	case 0:
		return at(base, 0)
	case 3:
		return operand.Mem{Base: base, Index: s.three, Scale: 1}
	}
	return operand.Mem{Base: base, Index: s.one, Scale: uint8(i)}
}

// repeat runs body, and takes step from count, while count is at least step.
func repeat(label string, count reg.Register, step int, body func()) {
	build.CMPQ(count, operand.I8(step))
	build.JL(operand.LabelRef(label + "Done"))
	build.Label(label)
	body()
	build.SUBQ(operand.I8(step), count)
	build.CMPQ(count, operand.I8(step))
	build.JGE(operand.LabelRef(label))
	build.Label(label + "Done")
}
