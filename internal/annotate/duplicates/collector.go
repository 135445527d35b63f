package duplicates

import (
	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
)

// batchAtoms bounds the structures that wait to be signed in parallel.
const batchAtoms = 20_000

// Collector signs a stream of structures. The zero value is ready for use.
type Collector struct {
	signatures []Signature
	waiting    []*atoms.Structure
	atoms      int
	signers    []Signer
}

// Add takes the next structure, whose atoms must not change afterwards.
func (c *Collector) Add(s *atoms.Structure) {
	if c.atoms >= batchAtoms && len(c.waiting) >= min(2, parallel.Workers()) {
		c.flush()
	}
	c.waiting, c.atoms = append(c.waiting, s), c.atoms+s.Len()
}

// Signatures returns those of all the structures so far.
func (c *Collector) Signatures() []Signature {
	c.flush()
	c.signers = nil
	return c.signatures
}

// Find is the package's Find on all the structures so far. It does not sign a
// lone structure, which may be huge.
func (c *Collector) Find() []int {
	if len(c.signatures) == 0 && len(c.waiting) == 1 {
		return []int{-1}
	}
	return Find(c.Signatures())
}

func (c *Collector) flush() {
	if c.signers == nil {
		c.signers = make([]Signer, parallel.Workers())
	}
	done := len(c.signatures)
	c.signatures = append(c.signatures, make([]Signature, len(c.waiting))...)
	parallel.For(len(c.waiting), func(worker, i int) { c.signatures[done+i] = c.signers[worker].Sign(c.waiting[i]) })
	clear(c.waiting)
	c.waiting, c.atoms = c.waiting[:0], 0
}
