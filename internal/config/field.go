package config

import (
	"reflect"
	"strconv"
	"strings"
	"sync"

	"soapmap/internal/atoms"
)

// field describes a key of the config. It is made from these struct tags:
//
//	yaml   the key's name
//	doc    its description
//	enum   the values that a text may have
//	zero   a word for the default, such as "auto" or "all"
//	released  the value that a hand-tuned config keeps if it leaves the key out
//	short  the key of a mapping that a lone value stands for
//	is     "path" for a path
//	min, max, above, below   the range of a number
type field struct {
	name, key string // "cutoff", "soap.cutoff"
	doc       string
	kind      kind
	initial   reflect.Value
	choices   []string
	words     []word
	bounds    []bound
	isPath    bool
	released  string

	index    int      // in the parent's struct
	children []*field // of a mapping
	short    *field   // of a mapping
	item     *field   // of a list
}

type kind int

const (
	mappingKind kind = iota
	listKind
	textKind
	elementKind
	booleanKind
	integerKind
	numberKind
)

// word is a name that stands for a value.
type word struct {
	text  string
	value reflect.Value
}

// bound is one end of a number's range.
type bound struct {
	tag, phrase, schemaKeyword string
	holds                      func(x, limit float64) bool
	limit                      float64
}

var boundKinds = []bound{
	{tag: "min", phrase: "at least", schemaKeyword: "minimum", holds: func(x, l float64) bool { return x >= l }},
	{tag: "above", phrase: "above", schemaKeyword: "exclusiveMinimum", holds: func(x, l float64) bool { return x > l }},
	{tag: "max", phrase: "at most", schemaKeyword: "maximum", holds: func(x, l float64) bool { return x <= l }},
	{tag: "below", phrase: "below", schemaKeyword: "exclusiveMaximum", holds: func(x, l float64) bool { return x < l }},
}

var root = sync.OnceValue(func() *field { return describe("", "", reflect.ValueOf(*defaults())) })

func describe(key string, tag reflect.StructTag, initial reflect.Value) *field {
	f := &field{
		name: tag.Get("yaml"), key: key, doc: tag.Get("doc"),
		kind: kindOf(initial), initial: initial,
		choices: strings.Fields(tag.Get("enum")), isPath: tag.Get("is") == "path", released: tag.Get("released"),
	}
	if text := tag.Get("zero"); text != "" {
		f.words = []word{{text, initial}}
	}
	if initial.Type() == reflect.TypeFor[Active]() {
		f.words = append(f.words, word{None, reflect.ValueOf(ActiveNone)})
	}
	if initial.Type() == reflect.TypeFor[RadialScaling]() {
		f.words = append(f.words, word{None, reflect.ValueOf(RadialScaling{})})
	}
	for _, b := range boundKinds {
		if limit, err := strconv.ParseFloat(tag.Get(b.tag), 64); err == nil {
			b.limit = limit
			f.bounds = append(f.bounds, b)
		}
	}
	switch f.kind {
	case mappingKind:
		f.describeChildren()
		f.short = f.child(tag.Get("short"))
	case listKind:
		f.item = describe(key, tag, reflect.Zero(initial.Type().Elem()))
		f.item.doc, f.item.words, f.item.short = "", nil, f.item.child("name")
	}
	return f
}

func (f *field) describeChildren() {
	for i := range f.initial.NumField() {
		tag := f.initial.Type().Field(i).Tag
		if tag == "" {
			continue
		}
		child := describe(joinKey(f.key, tag.Get("yaml")), tag, f.initial.Field(i))
		child.index = i
		f.children = append(f.children, child)
	}
}

func kindOf(v reflect.Value) kind {
	switch v.Interface().(type) {
	case string:
		return textKind
	case atoms.Element:
		return elementKind
	case bool, Auto[bool]:
		return booleanKind
	case int, uint64, Active, Auto[int]:
		return integerKind
	case float64, Auto[float64]:
		return numberKind
	}
	if v.Kind() == reflect.Slice {
		return listKind
	}
	return mappingKind
}

func joinKey(parent, name string) string {
	if parent == "" {
		return name
	}
	return parent + "." + name
}

func (f *field) child(name string) *field {
	for _, child := range f.children {
		if child.name == name {
			return child
		}
	}
	return nil
}

// leaves visits the keys below f that are not mappings, with their values in v.
func (f *field) leaves(v reflect.Value, visit func(leaf *field, value reflect.Value)) {
	if f.kind != mappingKind {
		visit(f, v)
	}
	for _, child := range f.children {
		child.leaves(v.Field(child.index), visit)
	}
}

// expects says in words what the key takes.
func (f *field) expects() string {
	var options []string
	for _, w := range f.words {
		options = append(options, w.text)
	}
	if len(f.choices) > 0 && f.kind == textKind {
		return listed(append(options, f.choices...), "or")
	}
	return listed(append(options, f.noun()), "or")
}

func (f *field) noun() string {
	var limits []string
	for _, b := range f.bounds {
		limits = append(limits, b.phrase+" "+strconv.FormatFloat(b.limit, 'g', -1, 64))
	}
	inRange := ""
	if limits != nil {
		inRange = " that is " + listed(limits, "and")
	}
	switch f.kind {
	case mappingKind:
		return "a mapping with the keys " + listed(f.childNames(), "and")
	case listKind:
		return "a list"
	case elementKind:
		return "an element's symbol"
	case booleanKind:
		return "true or false"
	case integerKind:
		return "a whole number" + inRange
	case numberKind:
		return "a number" + inRange
	}
	if f.isPath {
		return "a path"
	}
	return "a text"
}

func (f *field) childNames() []string {
	names := make([]string, len(f.children))
	for i, child := range f.children {
		names[i] = child.name
	}
	return names
}

// listed joins items as in "a, b or c".
func listed(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
