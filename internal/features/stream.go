package features

import (
	"soapmap/internal/atoms"
	"soapmap/internal/dataset"
)

// Stream hands all of an input to the batcher as it is read, and calls seen
// after each structure. From a pipe, a batch ends whenever no further frame has
// arrived. The frames before a bad one are handed on too.
func (b *Batcher) Stream(in *dataset.Input, seen func(*atoms.Structure)) error {
	type arrival struct {
		structure *atoms.Structure
		err       error
	}
	const readAhead = 8
	arrivals, stop := make(chan arrival, readAhead), make(chan struct{})
	defer close(stop)
	go func() {
		defer close(arrivals)
		for s, err := range in.Structures() {
			select {
			case arrivals <- arrival{s, err}:
			case <-stop:
				return
			}
		}
	}()

	live, place := !in.Repeatable(), Place{}
	for next := range arrivals {
		if next.err != nil {
			if err := b.Flush(); err != nil {
				return err
			}
			return next.err
		}
		centres := dataset.Centres(next.structure, b.Extractor.Centers)
		err := b.Add(Item{Structure: next.structure, Atoms: centres, Place: place})
		if err == nil && live && len(arrivals) == 0 {
			err = b.Flush()
		}
		if err != nil {
			return err
		}
		place = place.After(next.structure.Len(), len(centres))
		seen(next.structure)
	}
	if err := b.Extractor.checkEnd(place); err != nil {
		return err
	}
	return b.Flush()
}
