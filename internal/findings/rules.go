package findings

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"soapmap/internal/annotate/motifs"
	"soapmap/internal/base/parallel"
)

const (
	// A rule is reported if its held-out precision and recall reach leastAccuracy,
	// and chance would do as well less often than mostChance.
	leastAccuracy = 0.7
	mostChance    = 1e-4
	// A second condition must add pairGain to the F1 score.
	pairGain = 0.03
	// openings is the number of first conditions that a second is tried with.
	openings = 4
)

// Rule tells a group from the other samples. All its conditions must hold.
type Rule struct {
	Conditions []Condition
	// Of the held-out samples: Precision is the share of those that meet the rule
	// which are in the group, and Recall the share of the group that meets it.
	Precision, Recall float64
}

// binned is a descriptor by its thresholds t: bin 2k+1 holds the values equal to
// t[k], and bin 2k those just below.
type binned struct {
	thresholds []float64
	bins       []uint8 // of each sample
}

const noBin = 255 // of a missing value

type ruleFinder struct {
	*Samples
	binned      []binned
	train, test []int
}

func newRuleFinder(s *Samples, rows []int) *ruleFinder {
	r := &ruleFinder{Samples: s, binned: make([]binned, len(s.Descriptors))}
	for _, i := range rows {
		if s.HeldOut[i] {
			r.test = append(r.test, i)
		} else {
			r.train = append(r.train, i)
		}
	}
	some := Thinned(r.train, 1000, 0)
	parallel.For(len(r.binned), func(_, j int) {
		c, b := &s.Descriptors[j], &r.binned[j]
		if b.thresholds = thresholds(c.Descriptor, sortedFinite(Pick(c.Values, some))); b.thresholds == nil || c.Detail == motifs.Raw {
			return
		}
		b.bins = slices.Repeat([]uint8{noBin}, s.Len())
		for _, i := range r.train {
			if k, equal := slices.BinarySearch(b.thresholds, c.Values[i]); equal {
				b.bins[i] = uint8(2*k + 1)
			} else if !math.IsNaN(c.Values[i]) {
				b.bins[i] = uint8(2 * k)
			}
		}
	})
	return r
}

type scored struct {
	Condition
	score float64
}

// find returns the rule for the samples that are inside, or nil if none holds
// on the held-out samples, and its training score.
func (r *ruleFinder) find(inside []bool) (*Rule, float64) {
	size := len(Where(len(r.train), func(k int) bool { return inside[r.train[k]] }))
	firsts := r.ranked(r.train, inside, size)
	if len(firsts) == 0 {
		return nil, 0
	}
	best, score := []Condition{firsts[0].Condition}, firsts[0].score
	needed := score + pairGain
	for _, first := range firsts[:min(openings, len(firsts))] {
		if needed > 1 {
			break
		}
		for _, second := range r.ranked(r.meeting(r.train, first.Condition), inside, size) {
			if pair := second.score - r.cost(first.Condition); pair > needed && second.Descriptor != first.Descriptor {
				best, score, needed = []Condition{first.Condition, second.Condition}, pair, pair
			}
		}
	}
	// The condition that says most comes first: a motif that few samples have, and no range.
	breadth := func(c Condition) float64 {
		if c.Min < c.Max && isFinite(c.Max-c.Min) {
			return 1
		}
		return float64(len(r.meeting(r.train, c)))/float64(len(r.train)) + 10*r.cost(c)
	}
	slices.SortStableFunc(best, func(a, b Condition) int { return cmp.Compare(breadth(a), breadth(b)) })
	for k, c := range best {
		best[k].Text = r.Descriptors[c.Descriptor].Between(c.Min, c.Max)
	}
	return r.confirm(best, inside), score
}

func (r *ruleFinder) meeting(rows []int, conditions ...Condition) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(i int) bool {
		return slices.ContainsFunc(conditions, func(c Condition) bool { return !c.Holds(r.Descriptors[c.Descriptor].Values[i]) })
	})
}

func (r *ruleFinder) cost(c Condition) float64 { return c.Cost(r.Descriptors[c.Descriptor].Descriptor) }

// ranked returns the best condition on each descriptor, best first. size counts
// the group's training samples, also those that are not among rows.
func (r *ruleFinder) ranked(rows []int, inside []bool, size int) []scored {
	all := make([]scored, len(r.binned))
	parallel.For(len(all), func(_, j int) {
		if r.binned[j].bins != nil {
			all[j] = r.bestOn(j, rows, inside, size)
		}
	})
	all = slices.DeleteFunc(all, func(s scored) bool { return s.score <= 0 })
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	return all
}

func (r *ruleFinder) bestOn(j int, rows []int, inside []bool, size int) (best scored) {
	b := r.binned[j]
	var all, hits [noBin + 2]int32 // shifted by one, to become the counts below each bin
	for _, i := range rows {
		all[int(b.bins[i])+1]++
		if inside[i] {
			hits[int(b.bins[i])+1]++
		}
	}
	n := len(b.thresholds)
	for bin := range 2*n + 1 {
		all[bin+1], hits[bin+1] = all[bin+1]+all[bin], hits[bin+1]+hits[bin]
	}
	// Of the thresholds in an empty gap, the one nearest to the group wins.
	for low := -1; low < n; low++ {
		for high := n; high >= max(low, 0); high-- {
			c, first, end := Condition{Descriptor: j, Min: math.Inf(-1), Max: math.Inf(1)}, 0, 2*n+1
			if low >= 0 && low < n {
				c.Min, first = b.thresholds[low], 2*low+1
			}
			if high < n {
				c.Max, end = b.thresholds[high], 2*high+2
			}
			if low >= 0 && high < n && isNarrow(r.Descriptors[j].Descriptor, c.Max-c.Min) {
				continue
			}
			// A bound that leaves nothing out says nothing.
			if low >= 0 && all[first] == 0 || high < n && all[end] == all[2*n+1] || low < 0 && high == n {
				continue
			}
			found, met := float64(hits[end]-hits[first]), float64(all[end]-all[first])
			// F1 alone would reward a large group for a rule that nearly all samples meet.
			f1 := 2*found/(met+float64(size)) - (met-found)/float64(1+len(r.train)-size)/4
			if f1 >= best.score && f1-r.cost(c) >= best.score {
				best = scored{c, f1 - r.cost(c)}
			}
		}
	}
	return best
}

// isNarrow holds for a window that would single out a group without explaining it.
func isNarrow(d motifs.Descriptor, width float64) bool {
	return d.Form == motifs.Measure || d.Form == motifs.Share && !d.IsElement && !d.IsSite && width < 0.3
}

// confirm measures conditions on the held-out samples, and returns nil if they fail.
func (r *ruleFinder) confirm(conditions []Condition, inside []bool) *Rule {
	count := func(rows []int) float64 {
		return float64(len(Where(len(rows), func(k int) bool { return inside[rows[k]] })))
	}
	met := r.meeting(r.test, conditions...)
	total, size, drawn, hits := float64(len(r.test)), count(r.test), float64(len(met)), count(met)
	rule := &Rule{Conditions: conditions, Precision: hits / drawn, Recall: hits / size}
	// A rule for most of the samples must also keep out most of the others.
	if !(rule.Precision >= leastAccuracy && rule.Recall >= leastAccuracy) || drawn-hits > (total-size)*(1-leastAccuracy) {
		return nil
	}
	var chance float64 // the hypergeometric tail
	for k := hits; k <= min(size, drawn); k++ {
		chance += math.Exp(combin.LogGeneralizedBinomial(size, k) + combin.LogGeneralizedBinomial(total-size, drawn-k) -
			combin.LogGeneralizedBinomial(total, drawn))
	}
	if chance >= mostChance {
		return nil
	}
	return rule
}
