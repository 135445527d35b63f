package fit

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset"
	"soapmap/internal/kpcovr"
	"soapmap/internal/selection"
	"soapmap/internal/target"
)

// The intervals are calibrated on training samples that are held out by group.
const (
	// Up to this many, all of a full fit's are, for a second factor's worth.
	allOfFull = 4000
	// Beyond, enough are for the coverage to be known to about 1%.
	enoughHeld, enoughGroups = 800, 30
	// Of a larger group only a first run is held out, so that there are many.
	longestHeld = 150
)

// heldOutGroups picks groups among some training samples: all of them if they are
// at most whole, and else at most most. It returns their positions in train.
func heldOutGroups(table *dataset.Table, train []int, whole, most int, seed uint64) [][]int {
	if len(train) <= whole {
		if groups := table.Groups(train); len(groups) >= 3 {
			return groups
		}
		return slices.Collect(slices.Chunk(dataset.Range(0, len(train)), 1))
	}
	numbers := map[int]int{}
	drawn := dataset.Some(len(train), most, seed)
	for _, k := range selection.Random(len(drawn), len(drawn), seed) {
		if _, known := numbers[table.Group(train[drawn[k]])]; !known {
			numbers[table.Group(train[drawn[k]])] = len(numbers)
		}
	}
	groups := make([][]int, len(numbers))
	for position, i := range train {
		if number, isDrawn := numbers[table.Group(i)]; isDrawn && len(groups[number]) < longestHeld {
			groups[number] = append(groups[number], position)
		}
	}
	held := 0
	for g, group := range groups {
		if held >= enoughHeld && g >= enoughGroups || held+len(group) > most {
			return groups[:g]
		}
		held += len(group)
	}
	return groups
}

// calibrate measures the errors of a solution's model on the groups that it held
// out, given their basis coordinates, scaled targets and held-out novelty. It also
// returns their held-out predictions, as the model would give them.
func calibrate(targets target.Set, solution *kpcovr.Solution, z, y *mat.Dense, novelty []float64, groups [][]int) (calibration []float64, predicted *mat.Dense) {
	predicted, truth := solution.HeldOut(z, y), mat.DenseCopyOf(y)
	predicted.Sub(y, predicted)
	solution.Model.Targets.Undo(predicted)
	solution.Model.Targets.Undo(truth)
	spreads := make([]float64, len(novelty))
	for i, value := range novelty {
		spreads[i] = solution.Model.Novelty.Spread(value)
	}
	sizes := make([]int, len(groups))
	for g, group := range groups {
		sizes[g] = len(group)
	}
	return targets.Calibrate(truth, predicted, spreads, sizes), predicted
}
