package style

import "soapmap/internal/atoms"

// BondWidth is the thickness of a stick, in Å.
const BondWidth = 0.17

// BallRadius returns the radius that an atom is drawn with, in Å.
func BallRadius(e atoms.Element) float64 { return 0.14 + 0.25*e.CovalentRadius() }
