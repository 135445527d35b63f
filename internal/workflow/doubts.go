package workflow

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
)

// leastLearned is the test R² below which a target counts as not learned.
const leastLearned = 0.3

// warnOfDoubts says what a chemist should know before trusting the map.
func (f *fitted) warnOfDoubts(r *report.Result) {
	solution := f.outcome.Solution
	k := solution.Settings.Components
	if k > 0 && solution.Fits[0].Rank < k {
		cause := "the data has no more independent directions"
		if solution.Settings.Alpha == 0 {
			cause = "at α = 0 the map's rank is at most the number of targets"
		}
		f.warn("only %d of the %d components are not zero, because %s", solution.Fits[0].Rank, k, cause)
	}
	if r.Metrics.NTest == 0 {
		f.warn("there are no test samples, so the errors and losses are not known")
		return
	}
	for _, target := range r.Targets {
		if r2 := r.Metrics.StructureTargets[target.Name].R2; r2 != nil && *r2 < leastLearned {
			f.warn("%s was not learned for whole structures (test R² %.2f), so its atoms' contributions mean little", target.Name, *r2)
		}
		if r2 := r.Metrics.Targets[target.Name].R2; r2 != nil && *r2 < leastLearned && !solution.Settings.Unmixed {
			advice := "more structures or a larger soap.cutoff may help"
			if k > 0 && len(r.Targets) > k {
				advice = "the map has fewer axes than targets, so more model.components may help"
			}
			f.warn("%s was not learned (test R² %.2f), so do not read its trends from the map; %s", target.Name, *r2, advice)
		}
	}
	if duplicates, tests := f.duplicates(); duplicates > 0 {
		f.warn("the test samples hold duplicates of training samples (%d of %d), so the fit may look better than it is", duplicates, tests)
	}
}

// warnOfTotals finds a target that grows with the size of a structure, which a
// mean over its centres cannot see.
func (j *job) warnOfTotals() {
	const leastCorrelation, leastSamples = 0.9, 10
	table := j.table
	if j.structures != nil {
		table = j.structures
	}
	if j.config.Samples.Pooling == config.Sum || table.Samples[0].Atom >= 0 || j.config.Kernel.Type == config.Precomputed {
		return
	}
	train := table.In(sample.Train)
	if len(train) < leastSamples {
		return
	}
	sizes, values := make([]float64, len(train)), make([]float64, len(train))
	for column, target := range j.targetsOf(table) {
		for i, index := range train {
			sizes[i], values[i] = float64(j.catalogue.Entries[table.Samples[index].Structure].Centres), table.Y.At(index, column)
		}
		if !target.PerAtom && floats.Min(sizes) < floats.Max(sizes) && math.Abs(stat.Correlation(sizes, values, nil)) > leastCorrelation {
			j.warn("%s grows with the number of atoms, which a mean over them cannot see; fit it per atom with "+
				"--set 'targets=[{name: %s, per_atom: true}]', or as a total with --set samples.pooling=sum", target.Name, target.Name)
		}
	}
}

// duplicates counts the test samples that have a training sample's basis
// coordinates, among those that pictures draw.
func (f *fitted) duplicates() (duplicates, tests int) {
	placement := f.outcome.Placement
	z := placement.Z
	tolerance := 1e-6
	if z.RawMatrix().Cols == 1 { // where chance alone brings samples that close
		tolerance = 1e-10
	}
	var train, test [][]float64
	scale := 0.0
	for row, index := range placement.Shown {
		scale = max(scale, math.Abs(z.At(row, 0)))
		switch f.table.Samples[index].Split {
		case sample.Train:
			train = append(train, z.RawRowView(row))
		case sample.Test:
			test = append(test, z.RawRowView(row))
		default:
		}
	}
	reach := tolerance * scale
	slices.SortFunc(train, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	for _, point := range test {
		i, _ := slices.BinarySearchFunc(train, point[0]-reach, func(a []float64, x float64) int { return cmp.Compare(a[0], x) })
		for ; i < len(train) && train[i][0] <= point[0]+reach; i++ {
			if floats.Distance(train[i], point, math.Inf(1)) <= reach {
				duplicates++
				break
			}
		}
	}
	return duplicates, len(test)
}
