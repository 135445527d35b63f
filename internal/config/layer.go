package config

import (
	"fmt"
	"reflect"
	"strings"

	"go.yaml.in/yaml/v3"
)

// layer holds the settings of one source: a file, or a flag.
type layer struct {
	source string
	isFile bool   // so its nodes have lines
	dir    string // that relative paths start from

	values Config
	// origins says where each key that the source gives is. The items of a list
	// are there too, under itemKey.
	origins  map[string]string
	empty    map[string]bool // the keys that it gives no value
	problems *problems
}

func itemKey(key string, i int) string { return fmt.Sprintf("%s[%d]", key, i) }

func (l *layer) where(node *yaml.Node) string {
	if l.isFile {
		return fmt.Sprintf("%s:%d", l.source, node.Line)
	}
	return l.source
}

func (l *layer) read(node *yaml.Node) {
	l.origins, l.empty = make(map[string]string), make(map[string]bool)
	l.decode(root(), "", node, reflect.ValueOf(&l.values).Elem())
}

// decode checks node against f and stores it in dst. The slot is f's key, with
// the index of any list item on the way to it.
func (l *layer) decode(f *field, slot string, node *yaml.Node, dst reflect.Value) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if value, ok := namedValue(f, node); ok {
		dst.Set(value)
		f.leaves(dst, func(leaf *field, _ reflect.Value) {
			l.record(slot+strings.TrimPrefix(leaf.key, f.key), node)
		})
		return
	}
	switch {
	case f.kind == mappingKind && node.Kind == yaml.MappingNode:
		l.decodeMapping(f, slot, node, dst)
	case f.short != nil && node.Kind == yaml.ScalarNode:
		l.decode(f.short, joinKey(slot, f.short.name), node, dst.Field(f.short.index))
	case f.kind == listKind:
		l.record(slot, node)
		l.decodeList(f, slot, node, dst)
	case f.kind != mappingKind && node.Kind == yaml.ScalarNode:
		l.record(slot, node)
		if err := l.decodeScalar(f, node, dst); err != nil {
			l.problems.add(l.where(node), "%s %v", f.key, err)
		}
	default:
		l.reject(f, node)
	}
}

// namedValue returns the value of a null, which is the default, or of one of
// the key's words.
func namedValue(f *field, node *yaml.Node) (reflect.Value, bool) {
	if node.Kind != yaml.ScalarNode {
		return reflect.Value{}, false
	}
	text, _ := expandVariables(node.Value) // decodeScalar reports the error
	for _, w := range f.words {
		if strings.EqualFold(text, w.text) {
			return w.value, true
		}
	}
	return f.initial, isNull(node)
}

func isNull(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null"
}

func (l *layer) record(slot string, node *yaml.Node) {
	if first, given := l.origins[slot]; given {
		l.problems.add(l.where(node), "%s is given twice (first at %s); keep one", slot, first)
	}
	if l.origins[slot] = l.where(node); isNull(node) {
		l.empty[slot] = true
	}
}

func (l *layer) decodeMapping(f *field, slot string, node *yaml.Node, dst reflect.Value) {
	seen := make(map[string]*yaml.Node)
	for i := 0; i+1 < len(node.Content); i += 2 {
		key, value := node.Content[i], node.Content[i+1]
		if first := seen[key.Value]; first != nil {
			l.problems.add(l.where(key), "%s is given twice (first at %s); keep one",
				joinKey(f.key, key.Value), l.where(first))
			continue
		}
		seen[key.Value] = key
		name, rest, dotted := strings.Cut(key.Value, ".")
		child := f.child(name)
		switch {
		case child == nil:
			l.problems.add(l.where(key), "%s", unknownKey(f, key.Value))
			continue
		case dotted && child.kind != mappingKind:
			l.problems.add(l.where(key), "%s has no key %s; give its whole value: %s",
				child.key, quoted(rest), child.expects())
			continue
		case dotted:
			value = pair(rest, value, key.Line)
		}
		l.decode(child, joinKey(slot, name), value, dst.Field(child.index))
	}
}

// pair returns the mapping {key: value}.
func pair(key string, value *yaml.Node, line int) *yaml.Node {
	keyNode := &yaml.Node{Kind: yaml.ScalarNode, Value: key, Line: line}
	return &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{keyNode, value}, Line: line}
}

func (l *layer) decodeList(f *field, slot string, node *yaml.Node, dst reflect.Value) {
	items := node.Content
	if node.Kind != yaml.SequenceNode {
		items = []*yaml.Node{node}
	}
	dst.SetZero()
	for i, item := range items {
		if isNull(item) {
			l.problems.add(l.where(item), "%s has an empty item; remove it", f.key)
			continue
		}
		value := reflect.New(dst.Type().Elem()).Elem()
		l.decode(f.item, itemKey(slot, i), item, value)
		l.origins[itemKey(slot, i)] = l.where(item)
		dst.Set(reflect.Append(dst, value))
	}
}

func (l *layer) reject(f *field, node *yaml.Node) {
	found := quoted(node.Value)
	switch node.Kind {
	case yaml.MappingNode:
		found = "a mapping"
		if f.kind == textKind {
			found += " (put a text with a colon in quotes)"
		}
	case yaml.SequenceNode:
		found = "a list"
	}
	subject := f.key
	if f == root() {
		subject = "a config"
	}
	l.problems.add(l.where(node), "%s must be %s, not %s", subject, f.expects(), found)
}
