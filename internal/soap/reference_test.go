package soap

import (
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/npy"
	"soapmap/internal/base/sharedtest"
	"soapmap/internal/structio"
)

// The structures are a lone atom, tiny, skewed and left-handed cells, a slab, a
// wire, and a molecule far from the origin.
func TestAgreesWithTheReferenceOnAwkwardStructures(t *testing.T) {
	var structures []*atoms.Structure
	for s, err := range structio.Read([]string{sharedtest.Path(t, "reference/awkward.xyz")}, structio.Options{}) {
		structures = append(structures, must(s, err))
	}
	species := []atoms.Element{hydrogen, carbon, oxygen}
	for name, o := range map[string]Options{
		"soap-plain": {Cutoff: 4.5, NMax: 6, LMax: 6, Sigma: 0.3, Smoothing: 0.5, CenterWeight: 1, Species: species},
		"soap-scaled": {
			Cutoff: 5, NMax: 8, LMax: 3, Sigma: 0.4, Smoothing: 1, CenterWeight: 0.5, Species: species,
			Normalize: true, RadialScaling: &RadialScaling{Rate: 1, Scale: 2.5, Exponent: 4},
		},
	} {
		want := must(npy.ReadMatrix(sharedtest.Path(t, "reference/"+name+"/expected.npy")))
		atEachLevel(t, func(t *testing.T, kernels kernelSet) {
			c := must(newCalculator(o, kernels))
			checkRows(t, name, export(c, atomRows(c, structures...)), want, 1e-9)
		})
	}
}
