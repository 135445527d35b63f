package config

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
)

// decodeScalar reads a value by the type of its key, not by YAML's guess, so
// that the element No is no boolean and 010 is ten. Its errors follow the key's
// name in a sentence.
func (l *layer) decodeScalar(f *field, node *yaml.Node, dst reflect.Value) error {
	text := node.Value
	if node.ShortTag() == "!!binary" { // how YAML holds a path that is not UTF-8
		if err := node.Decode(&text); err != nil {
			return errors.New("is not valid base64")
		}
	}
	text, err := expandVariables(text)
	if err != nil {
		return err
	}
	if ok, hint := l.store(f, text, dst); !ok {
		return fmt.Errorf("must be %s, not %s%s", f.expects(), quoted(text), hint)
	}
	return nil
}

func (l *layer) store(f *field, text string, dst reflect.Value) (ok bool, hint string) {
	switch {
	case f.kind == elementKind:
		return storeElement(text, dst)
	case f.kind == booleanKind:
		value, known := booleans[strings.ToLower(text)]
		chosen(dst).SetBool(value)
		return known, ""
	case f.kind != textKind:
		return storeNumber(f, text, dst)
	case len(f.choices) > 0:
		dst.SetString(strings.ToLower(text))
		return slices.Contains(f.choices, dst.String()), fault.Suggest(text, f.choices)
	case f.isPath && text != "":
		text = resolvePath(l.dir, text)
	}
	dst.SetString(text)
	return text != "" || !f.isPath, ""
}

var booleans = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

func storeElement(text string, dst reflect.Value) (ok bool, hint string) {
	if element, found := atoms.ElementBySymbol(text); found {
		dst.Set(reflect.ValueOf(element))
		return true, ""
	}
	for e := atoms.Element(1); e <= atoms.LastElement; e++ {
		if strings.EqualFold(text, e.String()) || text == strconv.Itoa(int(e)) {
			return false, fmt.Sprintf("; did you mean %q?", e)
		}
	}
	if strings.ContainsAny(text, ", ") {
		return false, "; write a list as [C, H]"
	}
	return false, ""
}

var (
	decimal      = lazy.Regexp(`^[-+]?(\d[\d_]*\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	decimalComma = lazy.Regexp(`^[-+]?\d+,\d+$`)
)

func storeNumber(f *field, text string, dst reflect.Value) (ok bool, hint string) {
	if decimalComma().MatchString(text) {
		return false, "; write numbers without commas, and decimals with a point"
	}
	digits := strings.ReplaceAll(text, "_", "")
	x, err := strconv.ParseFloat(digits, 64)
	outside := func(b bound) bool { return !b.holds(x, b.limit) }
	if err != nil || !decimal().MatchString(text) || slices.ContainsFunc(f.bounds, outside) {
		return false, ""
	}
	if dst = chosen(dst); f.kind == numberKind {
		dst.SetFloat(x)
		return true, ""
	}
	return storeInteger(digits, x, dst)
}

// chosen returns the place for the value of dst, which is then no longer auto.
func chosen(dst reflect.Value) reflect.Value {
	if dst.Kind() != reflect.Struct {
		return dst
	}
	dst.FieldByName("IsSet").SetBool(true)
	return dst.FieldByName("Value")
}

// storeInteger takes whole numbers in any spelling, such as 1e4. No key takes a
// negative one.
func storeInteger(digits string, x float64, dst reflect.Value) (ok bool, hint string) {
	const largestExact = 1 << 53
	if x != math.Trunc(x) {
		return false, ""
	}
	if exact, err := strconv.ParseUint(digits, 10, 64); err == nil && dst.CanUint() {
		dst.SetUint(exact)
		return true, ""
	}
	if x >= largestExact {
		return false, ", which is too large"
	}
	dst.Set(reflect.ValueOf(x).Convert(dst.Type()))
	return true, ""
}
