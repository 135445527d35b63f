package target_test

import (
	"fmt"

	"soapmap/internal/target"
)

// A total energy is fitted per atom above a value for each element, and comes back as a total.
func ExampleNew() {
	h2, o2 := target.Composition{{Element: 1, N: 2}}, target.Composition{{Element: 8, N: 2}}
	training := target.Data{Len: 2, At: func(i int) (float64, target.Composition) {
		return []float64{-2, -150}[i], []target.Composition{h2, o2}[i]
	}}
	energy := target.New(target.Options{Name: "energy", Total: true, Baseline: true}, training)

	water := target.Composition{{Element: 1, N: 2}, {Element: 8, N: 1}}
	fmt.Printf("baseline %.0f, excess %.1f\n", energy.Baseline().Values, energy.Transform(-77.3, water))
	e := energy.Estimate([]float64{-0.1}, water, 0.01, 2)
	fmt.Printf("%.2f, between %.2f and %.2f\n", e.Value, e.Low, e.High)
	// Output:
	// baseline [-1 -75], excess -0.1
	// -77.30, between -77.36 and -77.24
}
