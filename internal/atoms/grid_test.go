package atoms

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"
)

func TestGridFindsWhatBruteForceFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var grid Grid
	for trial := range 64 {
		cell := CellFromParameters(Vec{4, 9, 13}, Vec{70, 100, 115})
		cell.Periodic = [3]bool{trial&1 > 0, trial&2 > 0, trial&4 > 0}
		radius := []float64{0.01, 0.15, 1.4}[trial%3]
		grid.Reset(cell, radius, 200)
		var points []Vec
		var earlier []map[int]bool
		for i := range 200 {
			p := cell.Cartesian(Vec{random.Float64(), random.Float64(), random.Float64()})
			if i%2 == 1 { // near the last point, or near one of its images
				p = points[i-1].Add(Vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Scale(radius / 2)).Add(cell.Vectors[i%3])
			}
			got, want := map[int]bool{}, map[int]bool{}
			grid.Near(p, func(j int, _ float64) bool { got[j] = true; return true })
			for j, q := range points {
				if nearestImage(cell, p.Sub(q)) < radius {
					want[j] = true
				}
			}
			if !maps.Equal(got, want) {
				t.Fatalf("trial %d, point %d: got %v, want %v", trial, i, got, want)
			}
			grid.Add(p)
			earlier = append(earlier, want)
			points = append(points, p)
		}
		grid.Reset(cell, radius, len(points))
		found := maps.Collect(grid.AddAll(points))
		for i, want := range earlier {
			if j, ok := found[i]; ok != (len(want) > 0) || ok && !want[j] {
				t.Fatalf("trial %d, point %d: AddAll gives %d, %v; want one of %v", trial, i, j, ok, want)
			}
		}
	}
}

func nearestImage(cell Cell, d Vec) float64 {
	var f Vec
	for axis, r := range cell.Reciprocal() {
		if f[axis] = r.Dot(d); cell.Periodic[axis] {
			f[axis] = math.Remainder(f[axis], 1)
		}
	}
	return cell.Cartesian(f).Norm()
}

func TestCellFromParameters(t *testing.T) {
	v := CellFromParameters(Vec{2, 3, 4}, Vec{60, 90, 120}).Vectors
	got := []float64{v[0].Norm(), v[1].Norm(), v[2].Norm(), v[1].Dot(v[2]), v[0].Dot(v[2]), v[0].Dot(v[1])}
	for i, want := range []float64{2, 3, 4, 6, 0, -3} {
		if math.Abs(got[i]-want) > 1e-12 {
			t.Errorf("lengths and dot products are %v", got)
		}
	}
}
