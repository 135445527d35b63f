package curate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/atoms"
	"soapmap/internal/fit"
	"soapmap/internal/kernels"
)

// samePlace is the distance, as a share of the map's spread, that the rounding of
// a file's numbers can move a sample by.
const samePlace = 1e-5

// siftPlaces serves a model that does not list all its structures. It puts out those whose
// samples all fall on labelled ones of its reference.
func (p *Pool) siftPlaces(saved *fit.Saved) error {
	k, reference := saved.Model.Components(), saved.Reference
	if k < 2 { // on a line, places meet by chance
		return nil
	}
	var places [][]float64
	for i := range reference.Outputs.RawMatrix().Rows {
		if reference.Y == nil || !slices.ContainsFunc(reference.Y.RawRowView(i), math.IsNaN) {
			places = append(places, reference.Outputs.RawRowView(i)[:k])
		}
	}
	slices.SortFunc(places, slices.Compare)
	tolerances := make([]float64, k)
	for j := range tolerances {
		tolerances[j] = samePlace * stat.PopStdDev(mat.Col(nil, j, reference.Outputs), nil)
	}
	isTaken := func(place []float64) bool {
		i, _ := slices.BinarySearchFunc(places, place[0]-tolerances[0], func(p []float64, x float64) int { return cmp.Compare(p[0], x) })
		for ; i < len(places) && places[i][0] <= place[0]+tolerances[0]; i++ {
			j := 1
			for j < k && math.Abs(places[i][j]-place[j]) <= tolerances[j] {
				j++
			}
			if j == k {
				return true
			}
		}
		return false
	}

	isNew, onMap := make([]bool, len(p.out)), saved.Model.Predictors[0]
	err := p.each("place", func(batch *kernels.Samples, owners []int, _ []atoms.Element) error {
		outputs := onMap.Apply(batch)
		for i, owner := range owners {
			isNew[owner] = isNew[owner] || !isTaken(outputs.RawRowView(i))
		}
		return nil
	})
	for _, structure := range p.Structures(p.candidates()) {
		if !isNew[structure] {
			p.out[structure], p.KnownCount = true, p.KnownCount+1
		}
	}
	return err
}
