package dataset

import (
	"crypto/sha256"
	"encoding/binary"
	"math"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/dataset/sample"
)

// Entry is what is remembered of a structure between passes.
type Entry struct {
	File        int `npz:"file"` // an index into Catalogue.Files
	Frame       int `npz:"frame"`
	Atoms       int `npz:"atoms"`
	Centres     int `npz:"centres"`
	Fingerprint int `npz:"fingerprint"` // of its elements, positions and cell
}

// Catalogue lists the structures of an input, and reads them again.
type Catalogue struct {
	Files   []string `json:"-" npz:"files"`
	Entries []Entry  `json:"-" npz:"entries"`

	input *Input
	kept  []*atoms.Structure // all of them, or none
}

// Attach sets the input that a stored catalogue was made from.
func (c *Catalogue) Attach(in *Input) { c.input = in }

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
			if fingerprint(s) != c.Entries[index].Fingerprint {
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

func fingerprint(s *atoms.Structure) int {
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
