package soap

import "math"

// fade holds the constants of a neighbour's weight: those of the cutoff function,
// which is sin²(πx/2) for x = 1 - slope·max(r - start, 0), and of the radial scaling.
type fade = [fadeSine + sineTerms]float64

// The places in a fade.
const (
	fadeStart = iota
	fadeSlope
	fadeOne
	fadeRate
	fadePerScale
	fadeSine // the Taylor series of sin(πx/2), by falling odd power

	sineTerms = 10 // exact to rounding on [0, 1]
)

func newFade(cutoff, smoothing float64, scaling *RadialScaling) fade {
	f := fade{fadeStart: cutoff - smoothing, fadeOne: 1}
	if scaling != nil {
		f[fadeRate], f[fadePerScale] = scaling.Rate, 1/scaling.Scale
	}
	if smoothing > 1e-9*cutoff { // anything narrower would magnify the rounding of r
		f[fadeSlope] = 1 / smoothing
	}
	coefficient := math.Pi / 2
	for k := range sineTerms {
		f[len(f)-1-k] = coefficient
		coefficient *= -math.Pi * math.Pi / 4 / float64((2*k+2)*(2*k+3))
	}
	return f
}

// recurrence lists the constants from which real orthonormal spherical harmonics
// are built: Y_lm is Q_lm(z) times the real or imaginary part of (x + iy)^m.
// For each m there is the constant Q_mm, then for each l above m the pair a, b of
// Q_lm = a z Q_(l-1)m + b Q_(l-2)m.
func recurrence(lMax int) (constants []float64) {
	diagonal := math.Sqrt(1 / (4 * math.Pi))
	for m := 0.0; m <= float64(lMax); m++ {
		constants = append(constants, diagonal)
		for l := m + 1; l <= float64(lMax); l++ {
			a := math.Sqrt((4*l*l - 1) / (l*l - m*m))
			constants = append(constants, a, -a*math.Sqrt(((l-1)*(l-1)-m*m)/(4*(l-1)*(l-1)-1)))
		}
		diagonal *= math.Sqrt((2*m + 3) / (2*m + 2))
		if m == 0 {
			diagonal *= math.Sqrt2 // cos²(mφ) averages to ½ from m = 1 on
		}
	}
	return constants
}
