package textio

import (
	"bytes"
	"errors"
	"math"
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
	for len(line) > 0 && line[0] <= ' ' {
		line = line[1:]
	}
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

// plainDecimal reads a leading number like -12.345 if its digits make an
// integer that a float64 holds exactly: one division then rounds correctly.
// Otherwise size is 0.
func plainDecimal(text []byte) (value float64, size int) {
	i := 0
	negative := len(text) > 0 && text[0] == '-'
	if negative {
		i++
	}
	var mantissa uint64
	start := i
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		mantissa = 10*mantissa + uint64(text[i]-'0')
	}
	digits, decimals := i-start, 0
	if i < len(text) && text[i] == '.' {
		i++
		for start = i; i < len(text) && text[i]-'0' <= 9; i++ {
			mantissa = 10*mantissa + uint64(text[i]-'0')
		}
		decimals = i - start
	}
	if digits += decimals; digits == 0 || digits >= len(powersOfTen) || mantissa > 1<<53 {
		return 0, 0
	}
	value = float64(int64(mantissa)) / powersOfTen[decimals]
	if negative {
		value = -value
	}
	return value, i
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
