package workflow

import (
	"soapmap/internal/base/cache"
	"soapmap/internal/features"
	"soapmap/internal/fit"
)

const (
	// A pooled row is worth keeping if it stands for this many centres, since
	// reading it then beats computing it. Such rows are held up to heldBytes.
	heldCentres = 4
	heldBytes   = 256 << 20
)

// heldSize returns the bytes of the features that holdFeatures would keep, or 0
// if they are not worth it.
func (j *job) heldSize() int64 {
	_, centres := j.catalogue.Totals()
	size := 8 * int64(len(j.table.Samples)) * int64(j.width())
	if !shapeOf(j.config).Pooled() || j.extractor.Recipe.SOAP == nil ||
		centres < heldCentres*len(j.catalogue.Entries) || size > min(heldBytes, j.MemoryLimit/8) {
		return 0
	}
	return size
}

// holdFeatures takes the pooled features from the cache, or computes them and
// puts them there. A cache that fails costs only time.
func (j *job) holdFeatures() error {
	shape := shapeOf(j.config)
	store, key := j.cacheEntry(shape)
	stage := j.Progress.Stage("featurize", len(j.table.Samples))
	if store != nil {
		if j.held = store.Get(key); j.held != nil {
			stage.Done()
			j.Progress.Note("features are from the cache")
			return nil
		}
	}
	all, err := j.source(j.table, shape).Gather(fit.Range(0, len(j.table.Samples)), stage.Add)
	if err != nil {
		return err
	}
	j.held = all.X
	if store != nil {
		if err := store.Put(key, j.held); err != nil {
			j.Progress.Warn("the features were not cached: %v", err)
		}
	}
	stage.Done()
	return nil
}

func (j *job) cacheEntry(shape features.Shape) (*cache.Cache, cache.Key) {
	if j.NoCache {
		return nil, cache.Key{}
	}
	fingerprints := make([]int, len(j.table.Samples))
	for i, s := range j.table.Samples {
		fingerprints[i] = j.catalogue.Entries[s.Structure].Fingerprint
	}
	recipe := j.extractor.Recipe
	key, err := cache.NewKey("pooled features").Settings(recipe, recipe.Selected, shape, fingerprints).Sum()
	var store *cache.Cache
	if err == nil {
		store, err = cache.Open()
	}
	if err != nil {
		j.Progress.Warn("the cache is not used: %v", err)
		return nil, key
	}
	return store, key
}
