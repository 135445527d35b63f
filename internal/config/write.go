package config

import (
	"bytes"
	"fmt"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"soapmap/internal/base/lazy"
)

// YAML returns every setting, in a form that loads back to an equal Config from
// any folder.
func (c *Config) YAML() []byte { return marshal(encode(root(), reflect.ValueOf(*c))) }

func marshal(node *yaml.Node) []byte {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := encoder.Encode(node); err != nil {
		panic(err) // the nodes are our own, and a buffer takes any write
	}
	return text.Bytes()
}

func encode(f *field, v reflect.Value) *yaml.Node {
	for _, w := range f.words {
		if reflect.DeepEqual(v.Interface(), w.value.Interface()) {
			return plain(w.text)
		}
	}
	switch f.kind {
	case mappingKind:
		return encodeMapping(f, v)
	case listKind:
		return encodeList(f, v)
	case textKind:
		return encodeText(f, v.String())
	case elementKind:
		return textNode(fmt.Sprint(v))
	}
	if v.Kind() == reflect.Struct {
		v = v.FieldByName("Value")
	}
	if f.kind == numberKind {
		return plain(formatFloat(v.Float()))
	}
	return plain(fmt.Sprint(v))
}

// encodeMapping leaves out the texts that are unset. A mapping that has a short
// form also drops its other empty values, and takes that form if it can.
// An auto stays where leaving it out could mean the released value.
func encodeMapping(f *field, v reflect.Value) *yaml.Node {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, child := range f.children {
		value := v.Field(child.index)
		if value.IsZero() && child.released == "" && (f.short != nil || child.kind == textKind && child.words == nil) {
			continue
		}
		node.Content = append(node.Content, plain(child.name), encode(child, value))
	}
	if f.short != nil && f.words == nil && len(node.Content) == 2 && node.Content[0].Value == f.short.name {
		return node.Content[1]
	}
	if f.short != nil || f.words != nil {
		node.Style = yaml.FlowStyle
	}
	return node
}

func encodeList(f *field, v reflect.Value) *yaml.Node {
	node := &yaml.Node{Kind: yaml.SequenceNode}
	if !f.isPath {
		node.Style = yaml.FlowStyle
	}
	for i := range v.Len() {
		node.Content = append(node.Content, encode(f.item, v.Index(i)))
	}
	return node
}

func encodeText(f *field, text string) *yaml.Node {
	if f.isPath && text != standardInput {
		if absolute, err := filepath.Abs(text); err == nil {
			text = absolute
		}
	}
	return textNode(text)
}

func plain(text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: text} }

var simpleText = lazy.Regexp(`^[A-Za-z_/][\w/.+-]*$`)

// textNode quotes all that a reader of YAML 1.1 or 1.2 could take for
// something else than text.
func textNode(text string) *yaml.Node {
	node := plain(escapeDollars(text))
	lower := strings.ToLower(text)
	_, isBoolean := booleans[lower]
	if utf8.ValidString(text) && (isBoolean || lower == "null" || !simpleText().MatchString(text)) {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

// formatFloat is exact, and always has a point, without which YAML 1.1 takes
// 1e-05 for text.
func formatFloat(x float64) string {
	mantissa, exponent, hasExponent := strings.Cut(strconv.FormatFloat(x, 'g', -1, 64), "e")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	if hasExponent {
		return mantissa + "e" + exponent
	}
	return mantissa
}
