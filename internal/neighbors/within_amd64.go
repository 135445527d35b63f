package neighbors

import "soapmap/internal/base/cpu"

func within(found []int32, x, y, z []float64, spans []span, center *[3]float64, limit float64) int {
	if cpu.Active() >= cpu.AVX2 {
		return withinAVX2(found, x, y, z, spans, center, limit)
	}
	return withinPlain(found, x, y, z, spans, center, limit)
}
