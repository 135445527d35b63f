package features

import "soapmap/internal/kernels"

// batchAtoms bounds the structures that wait in a batch.
const batchAtoms = 200_000

// Batcher collects items until they make a batch. Where batches end depends on
// the items alone.
type Batcher struct {
	Extractor *Extractor
	Shape     Shape
	// Visit gets each batch, which it may overwrite, and the items in it.
	Visit func(batch *kernels.Samples, items []Item) error

	items       []Item
	rows, atoms int
}

// Add takes an item. The atoms of an atom map may go to several batches.
func (b *Batcher) Add(item Item) error {
	limit := b.Extractor.BatchRows()
	for b.Shape.Atoms && b.rows+len(item.Atoms) > limit {
		head := item
		head.Atoms, item.Atoms = item.Atoms[:limit-b.rows], item.Atoms[limit-b.rows:]
		b.items = append(b.items, head)
		if err := b.Flush(); err != nil {
			return err
		}
	}
	b.items, b.atoms = append(b.items, item), b.atoms+item.Structure.Len()
	if b.Shape.Pooled() {
		b.rows++
	} else {
		b.rows += len(item.Atoms)
	}
	if b.rows >= limit || b.atoms >= batchAtoms {
		return b.Flush()
	}
	return nil
}

// Flush hands on the items that wait.
func (b *Batcher) Flush() error {
	items := b.items
	b.items, b.rows, b.atoms = nil, 0, 0
	if len(items) == 0 {
		return nil
	}
	batch, err := b.Extractor.Batch(items, b.Shape)
	if err != nil {
		return err
	}
	return b.Visit(batch, items)
}
