package config

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func TestCommittedSchemaIsCurrent(t *testing.T) {
	committed, err := os.ReadFile("../../docs/config.schema.json")
	must(t, err)
	if !bytes.Equal(bytes.ReplaceAll(committed, []byte("\r"), nil), Schema()) {
		t.Error("the schema is out of date; run: go run ./cmd/pipeline schema > docs/config.schema.json")
	}
}

func TestEveryKeyAndChoiceIsInTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/configuration.md")
	must(t, err)
	var visit func(f *field, section string)
	visit = func(f *field, section string) {
		for _, name := range append(f.childNames(), f.choices...) {
			if !strings.Contains(section, "`"+name+"`") {
				t.Errorf("the manual lacks %s of %s", name, f.key)
			}
		}
		for _, child := range f.children {
			visit(child, section)
		}
		if f.item != nil {
			visit(f.item, section)
		}
	}
	for _, f := range root().children {
		_, section, _ := strings.Cut(string(manual), "### `"+f.name+"`")
		section, _, _ = strings.Cut(section, "\n#")
		visit(f, section)
	}
}
