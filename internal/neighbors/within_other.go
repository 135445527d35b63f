//go:build !amd64

package neighbors

func within(found []int32, x, y, z []float64, spans []span, center *[3]float64, limit float64) int {
	return withinPlain(found, x, y, z, spans, center, limit)
}
