package main

import "strings"

const (
	// word is the size of a float64 or an int in bytes.
	word = 8
	// The lanes of a strip of coefficients. Harmonics come in wide groups.
	narrow, wide = 4, 8
)

type (
	integer int // a general register; none is 0
	vector  int // a vector register
)

// address is base + scale·index + offset, in bytes. The index is optional.
type address struct {
	base, index   integer
	scale, offset int
}

func at(base integer, offset int) address { return address{base: base, offset: offset} }

type operation int

const (
	add operation = iota
	subtract
	multiply
	divide
	maximum
	multiplyAdd // to the destination
)

type condition int

const (
	less condition = iota
	greater
)

// machine is what the kernels need of an instruction set. Destinations come first.
type machine interface {
	name() string
	lanes() int
	begin(name, parameters string)
	end()
	scope(body func()) // frees the registers that body takes

	// Arguments have their assembly names, such as dst_base and dst_len.
	argument(name string) integer
	setArgument(name string, value integer)
	splatArgument(dst vector, name string)

	constant(value int) integer
	clone(src integer) integer
	loadInteger(from address) integer
	increase(dst integer, by int)
	addInteger(dst, src integer)
	wordsToBytes(dst integer)
	label(name string)
	jump(label string)
	jumpIf(a integer, is condition, b int, label string)

	newVector() vector
	zero(dst vector)
	move(dst, src vector)
	load(dst vector, from address)
	splat(dst vector, from address)     // one number into all lanes
	splatPair(dst vector, from address) // two numbers, as a b a b
	spread(dst, pair vector)            // a b a b into a a b b
	swapHalves(dst vector)              // a b c d into c d a b
	store(to address, src vector)
	compute(dst, a vector, op operation, b vector)
	root(dst, src vector)
	multiplyAddSplat(dst, a []vector, b address) // dst[i] += a[i]·splat(b)
	horner(dst, x vector, c address)             // dst = dst·x + load(c)
}

func vectors(m machine, n int) []vector {
	v := make([]vector, n)
	for i := range v {
		v[i] = m.newVector()
	}
	return v
}

// repeat runs body, and takes step from count, until count is used up. It runs
// at least once.
func repeat(m machine, label string, count integer, step int, body func()) {
	m.label(label)
	body()
	m.increase(count, -step)
	m.jumpIf(count, greater, 0, label)
}

// frame returns the offset of each argument of "a []T, b int", and their size.
func frame(parameters string) (offsets map[string]int, size int) {
	offsets = map[string]int{}
	for parameter := range strings.SplitSeq(parameters, ", ") {
		name, kind, _ := strings.Cut(parameter, " ")
		if strings.HasPrefix(kind, "[]") {
			offsets[name+"_base"], offsets[name+"_len"] = size, size+word
			size += 3 * word
		} else {
			offsets[name] = size
			size += word
		}
	}
	return offsets, size
}
