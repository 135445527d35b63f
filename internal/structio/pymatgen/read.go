// Package pymatgen reads the JSON of pymatgen's structures, molecules and entries.
package pymatgen

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"soapmap/internal/atoms"
	"soapmap/internal/structio/jsonio"
	"soapmap/internal/structio/parse"
)

// Recognize reports whether the file is JSON that pymatgen wrote.
func Recognize(src *parse.Source) bool {
	head := jsonio.Head(src)
	return HasSites(src) || jsonio.HasKeys(head, "@module") && bytes.Contains(head, []byte(`"pymatgen.`))
}

// HasSites reports whether the start of the JSON shows a structure.
func HasSites(src *parse.Source) bool {
	head := jsonio.Head(src)
	return jsonio.HasKeys(head, "sites", "species", "element") || jsonio.HasKeys(head, "ComputedStructureEntry")
}

// structureKeys are those under which an entry or a document keeps its structure, best first.
var structureKeys = []string{"structure", "molecule", "final_structure", "final_molecule"}

// Read emits each Structure, Molecule or entry in the file.
func Read(src *parse.Source) error {
	return jsonio.Read(src, jsonio.Dialect{
		Needs: `"sites", as a Structure or Molecule of pymatgen has`,
		IsRecord: func(object gjson.Result) bool {
			return structureOf(object).Exists() || strings.HasPrefix(object.Get(`\@class`).Str, "Computed")
		},
		IsPart: func(key string) bool {
			return key == "sites" || strings.HasSuffix(key, "structure") || strings.HasSuffix(key, "molecule") || key == "input" || key == "output"
		},
		Convert: func(record gjson.Result, key string) (*atoms.Structure, error) {
			return readRecord(record, key, src.RefuseDisorder)
		},
	})
}

// structureOf returns the record itself if it has sites, or its member that has.
func structureOf(record gjson.Result) gjson.Result {
	if record.Get("sites").IsArray() {
		return record
	}
	for _, key := range structureKeys {
		if member := record.Get(key); member.Get("sites").IsArray() {
			return member
		}
	}
	return gjson.Result{}
}

func readRecord(record gjson.Result, key string, refuseDisorder bool) (*atoms.Structure, error) {
	structure := structureOf(record)
	if !structure.Exists() {
		return nil, errors.New("the entry has no structure; save a ComputedStructureEntry, as with inc_structure=True")
	}
	s, err := readStructure(structure, refuseDisorder)
	if err != nil {
		return nil, err
	}
	for _, object := range slices.CompactFunc([]gjson.Result{record, structure}, func(a, b gjson.Result) bool { return a.Raw == b.Raw }) {
		var nested []gjson.Result
		for name, value := range object.ForEach {
			if name.Str == "data" || name.Str == "properties" {
				nested = append(nested, value)
			} else if name.Str != "sites" && !strings.HasPrefix(name.Str, "@") {
				jsonio.Set(s, name.Str, value)
			}
		}
		for _, value := range nested {
			jsonio.SetProperties(s, value)
		}
	}
	if key != "" {
		jsonio.SetProperty(s, "name", strings.Clone(key))
	}
	return s, nil
}
