package features

import (
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/cache"
	"soapmap/internal/base/progress"
	"soapmap/internal/dataset"
)

const (
	// A pooled row is worth keeping if it stands for this many centres, since
	// reading it then beats computing it. Such rows are held up to heldBytes.
	heldCentres = 4
	heldBytes   = 256 << 20
)

// HeldBytes returns the size of the samples' features at a width, or 0 if they
// are not worth holding within a limit of memory.
func (s *Source) HeldBytes(width int, limit int64) int64 {
	_, centres := s.Catalogue.Totals()
	size := 8 * int64(len(s.Samples)) * int64(width)
	if !s.Shape.Pooled() || s.Extractor.Recipe.SOAP == nil || centres < heldCentres*len(s.Catalogue.Entries) || size > min(heldBytes, limit/8) {
		return 0
	}
	return size
}

// Hold returns the features of all samples: from the cache, or computed and put
// there. A cache that fails costs only time.
func (s *Source) Hold(useCache bool, reporter *progress.Reporter) (*mat.Dense, error) {
	var store *cache.Cache
	var key cache.Key
	if useCache {
		store, key = s.cacheEntry(reporter)
	}
	stage := reporter.Stage("featurize", len(s.Samples))
	if store != nil {
		if held := store.Get(key); held != nil {
			stage.Done()
			reporter.Note("features are from the cache")
			return held, nil
		}
	}
	all, err := s.Gather(dataset.Range(0, len(s.Samples)), stage.Add)
	if err != nil {
		return nil, err
	}
	if store != nil {
		if err := store.Put(key, all.X); err != nil {
			reporter.Warn("the features were not cached: %v", err)
		}
	}
	stage.Done()
	return all.X, nil
}

func (s *Source) cacheEntry(reporter *progress.Reporter) (*cache.Cache, cache.Key) {
	fingerprints := make([]int, len(s.Samples))
	for i, sample := range s.Samples {
		fingerprints[i] = s.Catalogue.Entries[sample.Structure].Fingerprint
	}
	key, err := cache.NewKey("pooled features").Settings(s.Extractor.Recipe, s.Shape, fingerprints).Sum()
	var store *cache.Cache
	if err == nil {
		store, err = cache.Open()
	}
	if err != nil {
		reporter.Warn("the cache is not used: %v", err)
		return nil, key
	}
	return store, key
}
