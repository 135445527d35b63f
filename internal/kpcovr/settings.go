package kpcovr

// Settings are the numbers that define a fit.
type Settings struct {
	Alpha      float64
	Lambda     float64
	Components int  // 0 for ridge regression, which makes no map
	Sweep      bool // also solve for more components, and at each α of AlphaGrid
	// Unmixed is for PCA and KPCA, whose α is always 1: targets are only regressed on the map.
	Unmixed bool
	// Ridge makes the model predict with K W, and not with T P_TY.
	Ridge bool
	// AlphaOnly makes the sweep leave out the further components.
	AlphaOnly bool
}

// AlphaGrid returns α = 0, 0.05, … 1.
func AlphaGrid() []float64 {
	const steps = 20
	grid := make([]float64, steps+1)
	for i := range grid {
		grid[i] = float64(i) / steps
	}
	return grid
}
