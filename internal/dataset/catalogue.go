package dataset

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"soapmap/internal/annotate/duplicates"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/target"
)

// Entry is what is remembered of a structure between passes.
type Entry struct {
	File        int // an index into Catalogue.Files
	Frame       int
	Atoms       int
	Centres     int
	Fingerprint int // of its elements, positions and cell

	Composition int32 // an index into Catalogue.Compositions
	Group       int32 // the first structure of those that stay on one side with it
	Label       int32 // an index into Catalogue.Labels.Values, from 1; else 0
}

// Labels are the values of a property that sorts structures into kinds.
type Labels struct {
	Name   string
	Values []string
}

// Remark is a sentence on a structure.
type Remark struct {
	Structure int
	Text      string
}

// Catalogue lists the structures of an input, and reads them again.
type Catalogue struct {
	Files        []string
	Entries      []Entry
	Compositions []target.Composition // of the centres
	Labels       Labels
	// Duplicates has for each structure the first that is the same, or -1. It is
	// nil if they were not looked for.
	Duplicates []int
	Signatures []duplicates.Signature // which they were found by; not stored
	Excluded   []Remark               // ascending

	input *Input
	kept  []*atoms.Structure // all that Each visits, or nil
}

// Where names a structure at the start of a message.
func (c *Catalogue) Where(structure int) string {
	return fmt.Sprintf("%s, frame %d", c.Files[c.Entries[structure].File], c.Entries[structure].Frame)
}

// Keeping returns a catalogue that holds some structures in memory, and may
// visit no others. They are given in ascending order.
func (c *Catalogue) Keeping(structures []int) (*Catalogue, error) {
	if c.kept != nil {
		return c, nil
	}
	few := *c
	few.kept = make([]*atoms.Structure, len(c.Entries))
	return &few, c.Each(structures[0], structures[len(structures)-1]+1, func(index int, s *atoms.Structure) error {
		if _, wanted := slices.BinarySearch(structures, index); wanted {
			few.kept[index] = s
		}
		return nil
	})
}

// Repeatable reports whether another process could read the same structures.
func (c *Catalogue) Repeatable() bool { return c.input.Repeatable() }

// Totals returns the numbers of atoms and centres.
func (c *Catalogue) Totals() (atomCount, centres int) {
	for _, entry := range c.Entries {
		atomCount, centres = atomCount+entry.Atoms, centres+entry.Centres
	}
	return atomCount, centres
}

// Origins returns where each structure was read.
func (c *Catalogue) Origins() []sample.Origin {
	origins := make([]sample.Origin, len(c.Entries))
	for i, entry := range c.Entries {
		origins[i] = sample.Origin{File: c.Files[entry.File], Frame: entry.Frame}
	}
	return origins
}

// Each visits the structures from lo to hi. It is safe for concurrent use.
func (c *Catalogue) Each(lo, hi int, visit func(index int, s *atoms.Structure) error) error {
	if c.kept != nil {
		for i := lo; i < hi; i++ {
			if c.kept[i] == nil {
				continue
			}
			if err := visit(i, c.kept[i]); err != nil {
				return err
			}
		}
		return nil
	}
	if lo >= hi {
		return nil
	}
	index := lo
	for index > 0 && c.Entries[index-1].File == c.Entries[lo].File {
		index--
	}
	for s, err := range c.input.read(c.Files[c.Entries[lo].File:], nil) {
		if err != nil {
			return err
		}
		if index >= lo {
			if Fingerprint(s) != c.Entries[index].Fingerprint {
				break
			}
			if err := visit(index, s); err != nil {
				return err
			}
		}
		if index++; index == hi {
			return nil
		}
	}
	changed := c.Entries[max(index, lo)]
	return fault.Input("%s: frame %d has changed since it was first read; run again on files that stay as they are",
		c.Files[changed.File], changed.Frame)
}

// Fingerprint is a digest of the elements, positions and cell, bit for bit.
func Fingerprint(s *atoms.Structure) int {
	hash := sha256.New()
	var buffer [1024]byte
	data := buffer[:0]
	add := func(kind byte, v atoms.Vec) {
		if len(data) > len(buffer)-32 {
			hash.Write(data)
			data = data[:0]
		}
		data = append(data, kind)
		for _, x := range v {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	for axis, vector := range s.Cell.Vectors {
		if s.Cell.Periodic[axis] {
			add(255, vector)
		} else {
			add(254, vector)
		}
	}
	for i, position := range s.Positions {
		add(byte(s.Elements[i]), position)
	}
	hash.Write(data)
	return int(binary.LittleEndian.Uint64(hash.Sum(nil)))
}

// LabelOf returns a structure's value among the Labels, or "" if it has none.
func (c *Catalogue) LabelOf(structure int) string {
	if label := c.Entries[structure].Label; label > 0 {
		return c.Labels.Values[label-1]
	}
	return ""
}
