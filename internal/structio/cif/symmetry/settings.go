package symmetry

import (
	"cmp"
	_ "embed" // for the table
	"slices"
	"strconv"
	"strings"
	"sync"

	"soapmap/internal/base/lazy"
)

// settingsTable has a number, a choice, a Hall symbol and Hermann-Mauguin
// symbols per line, standard settings first. make_settings.py writes it.
//
//go:embed settings.tsv
var settingsTable string

// Setting is a space group with a choice of axes and origin.
type Setting struct {
	Number int
	Name   string
	// Choice is 1 or 2 for the origin, H or R for hexagonal or rhombohedral
	// axes, or a code for the axes such as b1 or cab.
	Choice string
	// Operators returns a list that must not be changed.
	Operators func() []Operator

	hall string
}

// index lists settings in the table's order. Its lists must not be changed.
type index struct {
	byNumber map[int][]*Setting
	byName   map[string][]*Setting
	byHall   map[string]*Setting // in lower case, with spaces and without
}

var settings = sync.OnceValue(func() index {
	all := index{map[int][]*Setting{}, map[string][]*Setting{}, map[string]*Setting{}}
	for line := range strings.Lines(settingsTable) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		names := strings.Split(fields[3], ",")
		s := &Setting{Name: names[0], Choice: fields[1], hall: strings.ToLower(fields[2])}
		s.Number, _ = strconv.Atoi(fields[0]) // the tests read every line
		s.Operators = sync.OnceValue(func() []Operator { return parseHall(s.hall) })
		all.byNumber[s.Number] = append(all.byNumber[s.Number], s)
		for _, name := range names {
			if key := compact(name); !slices.Contains(all.byName[key], s) {
				all.byName[key] = append(all.byName[key], s)
			}
		}
		for _, key := range []string{s.hall, strings.ReplaceAll(s.hall, " ", "")} {
			all.byHall[key] = cmp.Or(all.byHall[key], s)
		}
	}
	return all
})

// ByNumber returns the settings of a group, the standard one first.
func ByNumber(number int) []*Setting { return settings().byNumber[number] }

// WithChoice returns the settings with that choice, or all if none has it.
func WithChoice(all []*Setting, choice string) []*Setting {
	chosen := slices.DeleteFunc(slices.Clone(all), func(s *Setting) bool { return !strings.EqualFold(s.Choice, choice) })
	if len(chosen) == 0 {
		return all
	}
	return chosen
}

var (
	decoration = strings.NewReplacer(" ", "", "\t", "", "\n", "", "_", "", "(", "", ")", "", "~", "", "{", "", "}", "", "$", "", "−", "-")
	// suffix matches the ways to name a choice: ":2", " Z", " O2", "(origin choice 2)".
	suffix    = lazy.Regexp(`(?::?(?:origin(?:choice)?|setting|o)([12])|:(.*)|([szhr]|hr|hexagonal(?:axes)?|rhombohedral(?:axes)?))$`)
	choiceOf  = map[byte]string{'s': "1", 'z': "2", 'h': "h", 'r': "r"}
	axisPart  = lazy.Regexp(`[246][123]?/`)
	numberTag = lazy.Regexp(`(#|no\.)\d+$`)
)

func compact(name string) string { return decoration.Replace(strings.ToLower(name)) }

// ByName returns the settings that a Hermann-Mauguin symbol can mean, be it
// short, full or in an old spelling. The cell must decide between several.
func ByName(symbol string) []*Setting {
	key, choice := compact(symbol), ""
	if found := withKey(key); found != nil {
		return found
	}
	key = numberTag().ReplaceAllString(key, "")
	if parts := suffix().FindStringSubmatch(key); parts != nil {
		key, choice = strings.TrimSuffix(key, parts[0]), parts[1]+parts[2]
		if parts[3] != "" && parts[3] != "hr" {
			choice = choiceOf[parts[3][0]]
		}
	}
	if rest, isHexagonal := strings.CutPrefix(key, "h"); isHexagonal {
		key, choice = "r"+rest, "h"
	}
	found := withKey(key)
	// A full symbol names the axis normal to each mirror, a short one at most the first.
	if first := strings.IndexByte(key, '/') + 1; found == nil && (strings.Count(key, "/") > 1 || strings.Contains(key, "3")) {
		if found = withKey(key[:first] + axisPart().ReplaceAllString(key[first:], "")); found == nil {
			found = withKey(axisPart().ReplaceAllString(key, ""))
		}
	}
	return WithChoice(found, choice)
}

func withKey(key string) []*Setting { return settings().byName[key] }
