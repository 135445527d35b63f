package annotate

import (
	"math"
	"strconv"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
)

// property copies an input property. Where there is one of that name at each
// level, the sample's own level wins.
func property(name string) rule {
	return func(f *frame, atom int) ([]any, error) {
		value, perAtom := f.Property(name), f.AtomProperty(name)
		if perAtom != nil && (atom != whole || value == nil) {
			if perAtom.Width != 1 {
				return nil, notScalar(f, name)
			}
			ofAtom := func(_ *frame, i int) any { v, _ := tableValue(perAtom.At(i)); return v }
			return []any{averaged(ofAtom)(f, atom)}, nil
		}
		value, ok := tableValue(value)
		if !ok {
			return nil, notScalar(f, name)
		}
		return []any{value}, nil
	}
}

// tableValue converts a property to a float64, a string or nil. It fails for lists.
func tableValue(value any) (_ any, ok bool) {
	if number, ok := atoms.Number(value); ok {
		if math.IsNaN(number) || math.IsInf(number, 0) {
			return nil, true
		}
		return number, true
	}
	switch v := value.(type) {
	case bool:
		return strconv.FormatBool(v), true
	case string, nil:
		return v, true
	}
	return nil, false
}

func notScalar(f *frame, name string) error {
	return fault.Input("%s: the property %q holds several values, but an annotation is one number or label; remove it from annotations",
		f.Where(), name)
}
