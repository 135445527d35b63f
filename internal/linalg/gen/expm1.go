package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// Below lowest the result rounds to −1, and at highest it overflows.
	lowest, highest = -40, 710
	// Adding shifter rounds to an integer n and leaves the exponent bits of 2ⁿ⁻¹ at the low end.
	shifter = 3<<51 + 1022
	// ln2High has so few bits that n·ln2High is exact.
	ln2High = 0x1.62e42feep-1
	// degree makes the Taylor series exact to rounding for |r| ≤ ln(2)/2.
	degree = 13
	// interleave is the number of vectors in flight, which hides the latency of the series.
	interleave = 4
)

var constants = map[float64]operand.Mem{}

func constant(value float64) operand.Mem {
	if _, ok := constants[value]; !ok {
		name := fmt.Sprintf("constant%d", len(constants))
		constants[value] = build.ConstData(name, operand.U64(math.Float64bits(value)))
	}
	return constants[value]
}

// expm1 writes eˣ − 1 = 2ⁿ(eʳ − 1) + (2ⁿ − 1), where x = n·ln(2) + r. It works
// with half of that sum, since 2ⁿ can overflow where the result does not.
func expm1(set isa) {
	begin("expm1"+set.name, "func(x []float64, scale float64)")
	x, count := pointer("x"), build.Load(build.Param("x").Len(), build.GP64())
	r, power, t := set.vectors(interleave), set.vectors(interleave), set.vectors(interleave)
	with := func(from operand.Mem, body func(c reg.VecVirtual, i int)) {
		c := set.broadcast(from)
		for i := range interleave {
			body(c, i)
		}
	}
	repeat("block", count, interleave*set.lanes, func() {
		with(argument("scale"), func(c reg.VecVirtual, i int) { build.VMULPD(at(x, i*set.bytes()), c, r[i]) })
		// In this order of operands a NaN passes through.
		with(constant(lowest), func(c reg.VecVirtual, i int) { build.VMAXPD(r[i], c, r[i]) })
		with(constant(highest), func(c reg.VecVirtual, i int) { build.VMINPD(r[i], c, r[i]) })
		with(constant(math.Log2E), func(c reg.VecVirtual, i int) { build.VMULPD(r[i], c, t[i]) })
		with(constant(shifter), func(c reg.VecVirtual, i int) {
			build.VADDPD(c, t[i], t[i])
			build.VPSLLQ(operand.Imm(52), t[i], power[i])
			build.VSUBPD(c, t[i], t[i])
		})
		for _, part := range []float64{ln2High, math.Ln2 - ln2High} {
			with(constant(part), func(c reg.VecVirtual, i int) { build.VFNMADD231PD(c, t[i], r[i]) })
		}
		with(constant(1/math.Gamma(degree+1)), func(c reg.VecVirtual, i int) { build.VMOVAPD(c, t[i]) })
		for k := degree - 1.0; k >= 2; k-- {
			with(constant(1/math.Gamma(k+1)), func(c reg.VecVirtual, i int) { build.VFMADD213PD(c, r[i], t[i]) })
		}
		with(constant(0.5), func(half reg.VecVirtual, i int) {
			build.VMULPD(r[i], t[i], t[i])
			build.VFMADD213PD(r[i], r[i], t[i]) // eʳ − 1
			build.VSUBPD(half, power[i], r[i])
			build.VFMADD231PD(power[i], t[i], r[i])
			build.VADDPD(r[i], r[i], r[i])
			build.VMOVUPD(r[i], at(x, i*set.bytes()))
		})
		advance(x, interleave*set.bytes())
	})
	end()
}
