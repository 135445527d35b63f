package store

import (
	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/target"
)

func packData(d *dataset.Dataset, reasons []string) (*catalogue1, *table1, data2) {
	catalogue := &catalogue1{Files: d.Files}
	more := data2{LabelName: d.Labels.Name, Labels: d.Labels.Values, Duplicates: d.Duplicates, Reasons: reasons, Partitioned: d.Partitioned}
	for _, e := range d.Entries {
		catalogue.Entries = append(catalogue.Entries, entry1{e.File, e.Frame, e.Atoms, e.Centres, e.Fingerprint})
		more.Entries = append(more.Entries, entry2{e.Composition, e.Group, e.Label})
	}
	for number, composition := range d.Compositions {
		for _, count := range composition {
			more.Counts = append(more.Counts, count2{number, uint8(count.Element), count.N})
		}
	}
	for _, remark := range d.Excluded {
		more.Excluded.add(remark.Structure, remark.Text)
	}
	var table *table1
	if table, more.Table = packTable(d.Table); d.Structures != nil {
		more.Structures, more.OfStructures = packTable(d.Structures)
	}
	if len(d.Centres) > len(d.Table.Samples) {
		centres, elements := packTable(&dataset.Table{Samples: d.Centres})
		more.Centres, more.OfCentres = centres.Samples, elements
	}
	return catalogue, table, more
}

func (r *remarks2) add(of int, text string) { r.Of, r.Texts = append(r.Of, of), append(r.Texts, text) }

func packTable(t *dataset.Table) (*table1, table2) {
	packed, more := &table1{Samples: make([]sample1, len(t.Samples)), Y: t.Y}, table2{Apart: t.Apart}
	for i, s := range t.Samples {
		if packed.Samples[i] = (sample1{s.Structure, int(s.Atom), uint8(s.Split)}); s.Element != 0 {
			more.Elements = append(more.Elements, int(s.Element))
		}
	}
	if t.Folds() > 0 {
		for _, s := range t.Samples {
			more.Folds = append(more.Folds, int(s.Fold))
		}
	}
	for _, classes := range t.Classes {
		more.Classes = append(more.Classes, classes2{classes})
	}
	for _, stray := range t.Strays {
		more.Strays.add(stray.Row, stray.Text)
	}
	return packed, more
}

func (d *data2) unpack(c *catalogue1, table *table1) *dataset.Dataset {
	catalogue := &dataset.Catalogue{Files: c.Files, Labels: dataset.Labels{Name: d.LabelName, Values: d.Labels}, Duplicates: d.Duplicates}
	for i, e := range c.Entries {
		more := entry2{Group: int32(i)}
		if d.Entries != nil {
			more = d.Entries[i]
		}
		catalogue.Entries = append(catalogue.Entries, dataset.Entry{
			File: e.File, Frame: e.Frame, Atoms: e.Atoms, Centres: e.Centres, Fingerprint: e.Fingerprint,
			Composition: more.Composition, Group: more.Group, Label: more.Label,
		})
	}
	for _, count := range d.Counts {
		if count.Composition == len(catalogue.Compositions) {
			catalogue.Compositions = append(catalogue.Compositions, nil)
		}
		own := &catalogue.Compositions[count.Composition]
		*own = append(*own, target.Count{Element: atoms.Element(count.Element), N: count.N})
	}
	for k, structure := range d.Excluded.Of {
		catalogue.Excluded = append(catalogue.Excluded, dataset.Remark{Structure: structure, Text: d.Excluded.Texts[k]})
	}
	data := &dataset.Dataset{Catalogue: catalogue, Table: d.Table.unpack(table, catalogue), Partitioned: d.Partitioned}
	if d.Structures != nil {
		data.Structures, data.Centres = d.OfStructures.unpack(d.Structures, catalogue), data.Table.Samples
	}
	if d.Centres != nil {
		data.Centres = d.OfCentres.unpack(&table1{Samples: d.Centres}, catalogue).Samples
	}
	return data
}

func (more *table2) unpack(t *table1, catalogue *dataset.Catalogue) *dataset.Table {
	_, targets := dims(t.Y)
	table := &dataset.Table{Catalogue: catalogue, Samples: make([]sample.Sample, len(t.Samples)), Y: t.Y, Classes: make([][]string, targets), Apart: more.Apart}
	for i, s := range t.Samples {
		if table.Samples[i] = (sample.Sample{Structure: s.Structure, Atom: int32(s.Atom), Split: sample.Split(s.Split)}); more.Elements != nil {
			table.Samples[i].Element = atoms.Element(more.Elements[i])
		}
		if more.Folds != nil {
			table.Samples[i].Fold = uint8(more.Folds[i])
		}
	}
	for j, classes := range more.Classes {
		table.Classes[j] = classes.Names
	}
	for k, row := range more.Strays.Of {
		table.Strays = append(table.Strays, dataset.Stray{Row: row, Text: more.Strays.Texts[k]})
	}
	return table
}
