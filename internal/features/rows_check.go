package features

import "soapmap/internal/dataset"

// CheckRows fails if a stored recipe's file has other rows than the structures need.
func (e *Extractor) CheckRows(c *dataset.Catalogue) error {
	atomCount, centres := c.Totals()
	return e.checkEnd(Place{Structures: len(c.Entries), AtomCount: atomCount, Centres: centres})
}
