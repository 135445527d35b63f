package cif

import (
	"maps"
	"slices"
	"strings"
)

// listTags maps the lists of CIF 2.0 that a structure needs to the endings of
// the single items that they stand for.
var listTags = func() map[string][]string {
	xyz, vector, matrix := []string{"x", "y", "z"}, []string{"1", "2", "3"}, strings.Fields("11 12 13 21 22 23 31 32 33")
	return map[string][]string{
		"atom_site_fract_xyz": xyz, "atom_site_cartn_xyz": xyz,
		"atom_sites_fract_transform_mat": matrix, "atom_sites_fract_transform_vec": vector,
		"atom_sites_cartn_transform_mat": matrix, "atom_sites_cartn_transform_vec": vector,
	}
}()

// splitLists gives the block the single items of its lists, unless it has them.
func (b *block) splitLists() {
	for _, tag := range slices.Sorted(maps.Keys(listTags)) {
		endings, column := listTags[tag], b.column(tag)
		prefix := strings.TrimSuffix(tag, "_xyz") + "_"
		if column == nil || b.column(prefix+endings[0]) != nil {
			continue
		}
		for _, ending := range endings {
			b.items[prefix+ending] = make([]value, len(column))
		}
		for row, list := range column {
			words := strings.FieldsFunc(list.text, func(r rune) bool { return r <= ' ' || r == '[' || r == ']' || r == ',' })
			if list.text != "" && len(words) != len(endings) {
				b.fail(list.line, "_%s is %.40q, and must be a list of %d numbers in square brackets", tag, list.text, len(endings))
				break
			}
			for i, ending := range endings {
				item := value{line: list.line}
				if len(words) > 0 && words[i] != "?" && words[i] != "." {
					item.text = words[i]
				}
				b.items[prefix+ending][row] = item
			}
		}
	}
}
