package accuracy

import (
	"fmt"
	"sort"
	"strconv"
	"strings"

	"soapmap/internal/base/digits"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/findings"
	"soapmap/internal/fit"
	"soapmap/internal/report/style"
)

const (
	// leastLearned is the held-out R² below which a number counts as not learned.
	leastLearned = 0.3
	// A surprise of this many times the usual error is worth a warning. Lesser
	// ones are listed among the outliers.
	warnedSurprise        = 20
	mostNamed, mostListed = 3, 50
)

// Warn says what a chemist should know before trusting the map. It returns the
// samples whose values are doubtful.
func (a *Assessment) Warn(warn func(format string, args ...any)) []findings.Remark {
	r := a.result
	solution := r.Map.Solution.Map
	if k := solution.Settings.Components; k > 0 && solution.Fits[0].Rank < k {
		cause := "the data has no more independent directions"
		if solution.Settings.Alpha == 0 {
			cause = "at α = 0 the map's rank is at most the number of targets"
		}
		warn("only %d of the %d components are not zero, because %s", solution.Fits[0].Rank, k, cause)
	}
	if a.Metrics.NTest == 0 {
		warn("there are no test samples, so the errors and losses are not known")
	}
	a.warnOfUnlearned(warn)
	a.warnOfCompositions(warn)
	a.warnOfUnseenClasses(warn)
	if r.Data.Duplicates == nil {
		if copies, tests := r.Map.CopiesInTest(); copies > 0 {
			warn("the test samples hold duplicates of training samples (%d of %d), so the fit may look better than it is", copies, tests)
		}
	}
	return a.doubtfulValues(warn)
}

func (a *Assessment) warnOfUnlearned(warn func(string, ...any)) {
	r := a.result
	solution := r.Map.Solution.Map
	advice := "more structures or a larger soap.cutoff may help"
	switch k := solution.Settings.Components; {
	case len(r.Fitted().Table.Strays) > 0:
		advice = "the values that are named above are the likely cause"
	case k > 0 && len(r.Map.Model.Targets) > k && !solution.Settings.Ridge:
		advice = "the map has fewer axes than targets, so more model.components may help"
	}
	for _, t := range a.own {
		evidence := fmt.Sprintf("test R² %.2f", t.r2())
		if t.HasExcess() {
			evidence += " beyond what size and composition give"
		}
		unlearned := t.r2() < leastLearned
		if t.Classes != nil {
			own, blind := t.All.Accuracy()
			evidence, unlearned = fmt.Sprintf("%s right, and %s without geometry", percent(own), percent(blind)), t.shareOfBlind() > clearlyBetter
		}
		switch {
		case unlearned && r.Structures != nil:
			warn("%s was not learned for whole structures (%s), so its atoms' contributions mean little", t.Name, evidence)
		case unlearned && !solution.Settings.Unmixed:
			warn("%s was not learned (%s), so do not read its trends from the map; %s", t.Name, evidence, advice)
		}
	}
}

// warnOfCompositions finds samples that a baseline cannot serve.
func (a *Assessment) warnOfCompositions(warn func(string, ...any)) {
	o := a.result.Fitted()
	for _, t := range o.Model.Targets {
		var outside []int
		for row, s := range o.Table.Samples {
			if baseline := t.Baseline(); baseline != nil && (s.Split == sample.Test || s.Split == sample.Unlabelled) && !baseline.Spans(o.Of(row)) {
				outside = append(outside, row)
			}
		}
		if len(outside) > 0 {
			warn("%s%s: %s", o.Table.Where(outside[0]), andMore(len(outside)-1), fit.OutsideBaseline(t))
		}
	}
}

// warnOfUnseenClasses names those that a split has left with no training sample.
func (a *Assessment) warnOfUnseenClasses(warn func(string, ...any)) {
	o := a.result.Fitted()
	for j, t := range o.Model.Targets {
		if t.Classes == nil {
			continue
		}
		isSeen := make([]bool, t.Width())
		for _, row := range o.Table.In(sample.Train) {
			isSeen[int(o.Table.Y.At(row, j))] = true
		}
		var unseen []string
		for class, name := range t.Classes.Names {
			if !isSeen[class] {
				unseen = append(unseen, strconv.Quote(name))
			}
		}
		if len(unseen) > 0 {
			warn("no training sample has the %s %s%s, so the model never predicts that; split.folds trains on all samples",
				t.Name, strings.Join(unseen[:min(len(unseen), mostNamed)], ", "), andMore(len(unseen)-mostNamed))
		}
	}
}

func andMore(n int) string {
	if n <= 0 {
		return ""
	}
	return " and " + style.Count(n) + " more"
}

// doubtfulValues lists the strays, which reading has warned of, or else the
// values that the other samples contradict. A stray spoils its neighbours'
// predictions, so those then prove nothing.
func (a *Assessment) doubtfulValues(warn func(string, ...any)) (remarks []findings.Remark) {
	o := a.result.Fitted()
	for _, stray := range o.Table.Strays {
		remarks = a.remark(remarks, stray.Row, stray.Text)
	}
	if len(o.Table.Strays) > 0 {
		return remarks
	}
	var named []string
	var structures []int
	surprises, warned := o.Surprises(), 0
	for _, s := range surprises[:min(len(surprises), mostListed)] {
		value := o.Table.Y.At(s.Row, s.Target)
		n := digits.Significant(min(value, s.Predicted), max(value, s.Predicted), 3)
		text := fmt.Sprintf("%s is %s, where the other samples predict %s: %.0f times the usual error",
			o.Model.Targets[s.Target].Name, digits.Format(value, n), digits.Format(s.Predicted, n), s.Times)
		if remarks = a.remark(remarks, s.Row, text); s.Times < warnedSurprise {
			continue
		}
		if warned++; len(named) < mostNamed {
			named, structures = append(named, o.Table.Where(s.Row)+": "+text), append(structures, o.Table.Samples[s.Row].Structure)
		}
	}
	if warned > 0 {
		warn("%s%s. A bad label or a structure unlike all others does that; to leave it out, add %s",
			strings.Join(named, "; "), andMore(warned-len(named)), a.result.Data.HowToExclude(a.result.Config.Split, structures...))
	}
	return remarks
}

// remark adds one on a row of the fitted table. A structure of a
// local-from-global map is named by its first atom on the map.
func (a *Assessment) remark(remarks []findings.Remark, row int, text string) []findings.Remark {
	if samples := a.result.Map.Table.Samples; a.result.Structures != nil {
		structure := row
		if row = sort.Search(len(samples), func(i int) bool { return samples[i].Structure >= structure }); row == len(samples) || samples[row].Structure != structure {
			return remarks
		}
	}
	return append(remarks, findings.Remark{Row: row, Reason: text})
}
