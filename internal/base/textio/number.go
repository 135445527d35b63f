package textio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// Float parses a decimal number, correctly rounded. It takes the exponents of
// Fortran (1D-3, 0.1-100) and Mathematica (1*^-3), and NaN and Inf.
func Float(text []byte) (float64, bool) {
	if value, size := plainDecimal(text); size == len(text) && size > 0 {
		return value, true
	}
	return anyDecimal(text)
}

// FloatField is Float on the first word of a line, in one pass over the bytes.
func FloatField(line []byte) (value float64, rest []byte, ok bool) {
	start := 0
	for start < len(line) && line[start] <= ' ' {
		start++
	}
	line = line[start:]
	if value, size := plainDecimal(line); size > 0 && (size == len(line) || line[size] <= ' ') {
		return value, line[size:], true
	}
	field, rest := Field(line)
	value, ok = anyDecimal(field)
	return value, rest, ok
}

// Int parses a whole number with an optional sign.
func Int(text []byte) (int64, bool) {
	digits := text
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		digits = text[1:]
	}
	var value int64
	for _, c := range digits {
		if c-'0' > 9 || value > (math.MaxInt64-int64(c-'0'))/10 {
			return 0, false
		}
		value = 10*value + int64(c-'0')
	}
	if len(digits) > 0 && text[0] == '-' {
		value = -value
	}
	return value, len(digits) > 0
}

// plainDecimal reads a leading number like -12.345 or 1.5e-03, if it is an
// integer of up to 19 digits over a power of ten that is no longer. Otherwise
// size is 0.
func plainDecimal(text []byte) (value float64, size int) {
	if len(text) == 0 {
		return 0, 0
	}
	start := 0
	if text[0] == '-' {
		start = 1
	}
	var mantissa uint64
	i := start
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		mantissa = 10*mantissa + uint64(text[i]-'0')
	}
	digits, decimals := i-start, 0
	if i < len(text) && text[i] == '.' {
		i++
		point := i
		if len(text)-i >= 8 {
			if eight, ok := eightDigits(binary.LittleEndian.Uint64(text[i:])); ok {
				mantissa, i = 1e8*mantissa+eight, i+8
			}
		}
		for ; i < len(text) && text[i]-'0' <= 9; i++ {
			mantissa = 10*mantissa + uint64(text[i]-'0')
		}
		decimals = i - point
	}
	digits += decimals
	if len(text)-i >= len("e-03") && text[i]|0x20 == 'e' && text[i+2]-'0' <= 9 && text[i+3]-'0' <= 9 {
		switch exponent := int(10*(text[i+2]-'0') + text[i+3] - '0'); text[i+1] {
		case '-':
			decimals, i = decimals+exponent, i+4
		case '+':
			decimals, i = decimals-exponent, i+4
		}
	}
	if digits == 0 || digits >= len(powersOfTen) || uint(decimals) >= uint(len(powersOfTen)) {
		return 0, 0
	}
	if mantissa <= 1<<53 { // both numbers are exact, so the division rounds correctly
		value = float64(int64(mantissa)) / powersOfTen[decimals]
	} else {
		value = quotient(mantissa, uint64(powersOfTen[decimals]))
	}
	// Signs are random, so a branch on them would often be mispredicted.
	return math.Float64frombits(math.Float64bits(value) | uint64(start)<<63), i
}

// eightDigits converts eight bytes at once, by pairs and then by fours.
func eightDigits(text uint64) (uint64, bool) {
	const ones = 0x0101010101010101
	digits := text - '0'*ones
	ok := (digits|(digits+(0x80-10)*ones))&(0x80*ones) == 0
	pairs := (10*digits + digits>>8) & 0x00ff00ff00ff00ff
	fours := (100*pairs + pairs>>16) & 0x0000ffff0000ffff
	return (10000*fours + fours>>32) & 0xffffffff, ok
}

// quotient returns a/b, correctly rounded: it divides to at least 62 bits, and
// notes any remainder in the last, which settles what would seem a tie.
func quotient(a, b uint64) float64 {
	shiftA, shiftB := bits.LeadingZeros64(a), bits.LeadingZeros64(b)
	a, b = a<<shiftA, b<<shiftB
	q, remainder := bits.Div64(a>>2, a<<62, b)
	scale := math.Float64frombits(uint64(1023+shiftB-shiftA-62) << 52)
	return float64(int64(q|min(remainder, 1))) * scale
}

func anyDecimal(text []byte) (float64, bool) {
	var storage [32]byte
	spelled := storage[:0]
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c-'0' <= 9, c == '.', c == 'e', c == 'E':
			spelled = append(spelled, c)
		case c == 'd', c == 'D':
			spelled = append(spelled, 'e')
		case c == '-', c == '+':
			if isBareExponent(text, i) {
				spelled = append(spelled, 'e')
			}
			spelled = append(spelled, c)
		case bytes.HasPrefix(text[i:], []byte("*^")):
			spelled, i = append(spelled, 'e'), i+1
		case bytes.HasPrefix(text[i:], []byte("−")):
			spelled, i = append(spelled, '-'), i+len("−")-1
		default:
			return notFinite(text)
		}
	}
	value, err := strconv.ParseFloat(string(spelled), 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// isBareExponent recognises 0.12345-100: Fortran drops the letter when the
// exponent needs three digits.
func isBareExponent(text []byte, sign int) bool {
	return sign >= len("0.1234") && len(text)-sign == len("-100") && text[sign-1]-'0' <= 9 &&
		text[sign+1] != '0' && bytes.IndexByte(text[:3], '.') >= 0
}

func notFinite(text []byte) (float64, bool) {
	if len(text) < len("inf") || len(text) > len("-infinity") {
		return 0, false
	}
	switch strings.ToLower(string(text)) {
	case "nan", "-nan", "+nan":
		return math.NaN(), true
	case "inf", "+inf", "infinity", "+infinity":
		return math.Inf(1), true
	case "-inf", "-infinity":
		return math.Inf(-1), true
	}
	return 0, false
}
