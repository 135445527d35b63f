package config

import (
	"fmt"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
)

// otherNames maps the names that other SOAP and PCovR programs use to ours.
var otherNames = map[string]string{
	"rcut": "cutoff", "r_cut": "cutoff", "max_radial": "n_max", "max_angular": "l_max",
	"atomic_gaussian_width": "sigma", "centres": "centers", "elements": "species",
	"mixing": "alpha", "lambda": "regularization", "n_components": "components",
	"n_active": "active", "test_size": "test_fraction", "random_state": "seed", "coef0": "offset",
}

var missingSpace = lazy.Regexp(`^(\w+)[:=](\S+)$`)

// unknownKey words the error for a key that the mapping f does not have.
func unknownKey(f *field, name string) string {
	message := "unknown key " + quoted(joinKey(f.key, name))
	if m := missingSpace().FindStringSubmatch(name); m != nil {
		return fmt.Sprintf("%s; did you mean %s?", message, quoted(m[1]+": "+m[2]))
	}
	name, _, _ = strings.Cut(name, ".")
	if ours, ok := otherNames[strings.ToLower(name)]; ok {
		name = ours
	}
	nearest, edits := fault.Nearest(name, f.childNames())
	if elsewhere := root().find(name); elsewhere != nil && edits > 1 {
		return fmt.Sprintf("%s; did you mean %q?", message, elsewhere.key)
	}
	if edits <= max(2, len(name)/3) {
		return fmt.Sprintf("%s; did you mean %q?", message, joinKey(f.key, nearest))
	}
	return fmt.Sprintf("%s; the nearest is %q (known here: %s)",
		message, joinKey(f.key, nearest), strings.Join(f.childNames(), ", "))
}

// find returns the key of that name that lies least deep below f, or nil.
func (f *field) find(name string) *field {
	for queue := []*field{f}; len(queue) > 0; queue = append(queue[1:], queue[0].children...) {
		if found := queue[0].child(name); found != nil {
			return found
		}
	}
	return nil
}
