package config

import (
	"encoding/json"

	"soapmap/internal/atoms"
)

type schema = map[string]any

// Schema returns a JSON Schema of the config, for editors. The loader checks
// more than it does: the rules that involve several keys.
func Schema() []byte {
	s := ownSchema(root())
	s["$schema"] = "http://json-schema.org/draft-07/schema#"
	s["title"] = "soapmap config"
	s["definitions"] = schema{
		"variable": schema{"type": "string", "pattern": variable().String(), "description": "A value from the environment."},
		"element":  schema{"type": "string", "pattern": elementPattern()},
	}
	text, err := json.MarshalIndent(s, "", "  ")
	if err != nil {
		panic(err) // it holds only maps, lists, texts and finite numbers
	}
	return append(text, '\n')
}

func elementPattern() string {
	pattern := "^("
	for e := atoms.Element(1); e < atoms.LastElement; e++ {
		pattern += e.String() + "|"
	}
	return pattern + atoms.LastElement.String() + ")$"
}

// keySchema describes a key: its forms, its description and its default.
func keySchema(f *field) schema {
	named := []any{nil}
	for _, w := range f.words {
		named = append(named, w.text)
	}
	s := schema{"description": f.doc, "anyOf": append(forms(f), schema{"enum": named})}
	if f.words != nil || f.kind == booleanKind || f.kind != mappingKind && !f.initial.IsZero() {
		s["default"] = defaultOf(f)
	}
	return s
}

func defaultOf(f *field) any {
	if f.words != nil {
		return f.words[0].text
	}
	return f.initial.Interface()
}

// forms lists the ways to write a value.
func forms(f *field) []schema {
	all := []schema{ownSchema(f)}
	switch {
	case f.short != nil:
		return append(all, forms(f.short)...)
	case f.kind == listKind:
		return append(all, forms(f.item)...)
	case f.kind == mappingKind || f.kind == textKind && len(f.choices) == 0:
		return all
	}
	return append(all, schema{"$ref": "#/definitions/variable"})
}

func ownSchema(f *field) schema {
	switch f.kind {
	case mappingKind:
		properties := schema{}
		for _, child := range f.children {
			properties[child.name] = keySchema(child)
		}
		return schema{"type": "object", "properties": properties, "additionalProperties": false}
	case listKind:
		return schema{"type": "array", "items": schema{"anyOf": forms(f.item)}}
	case elementKind:
		return schema{"$ref": "#/definitions/element"}
	case booleanKind:
		return schema{"type": "boolean"}
	case integerKind, numberKind:
		return numberSchema(f)
	}
	if len(f.choices) > 0 {
		return schema{"enum": f.choices}
	}
	return schema{"type": "string"}
}

func numberSchema(f *field) schema {
	s := schema{"type": "number"}
	if f.kind == integerKind {
		s["type"] = "integer"
	}
	for _, b := range f.bounds {
		s[b.schemaKeyword] = b.limit
	}
	return s
}
