package linalg

// Expm1 replaces each x[i] by exp(scale·x[i]) − 1, with a relative error of a few
// units in the last place. It runs on the calling thread.
func Expm1(x []float64, scale float64) {
	whole := len(x) / expm1Block * expm1Block
	kernels.expm1(x[:whole], scale)
	if whole == len(x) {
		return
	}
	// The same kernel takes the rest, so that a value does not depend on its place.
	rest := workerScratch.get(expm1Block)
	defer workerScratch.put(rest)
	clear(rest.data[copy(rest.data, x[whole:]):])
	kernels.expm1(rest.data, scale)
	copy(x[whole:], rest.data)
}
