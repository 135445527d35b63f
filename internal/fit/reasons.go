package fit

import (
	"fmt"
	"math"
	"strings"

	"soapmap/internal/base/lazy"
	"soapmap/internal/config"
	"soapmap/internal/fit/search"
	"soapmap/internal/target"
)

// perAtomName matches the names that say by themselves that they are no total.
var perAtomName = lazy.Regexp(`(?i)per.?atom|/atom|_pa$`)

// explainForm says why a target has its form, as far as that was open.
func (j *Job) explainForm(given config.Target, found search.FormFound, training target.Data) {
	name, size := given.Name, target.New(target.Options{}, training).OnlySize
	switch {
	case given.Extensive.IsAuto() && found.Total && !math.IsNaN(found.Error):
		j.explain("%s is a total: fitted per atom above %s, its held-out error falls from %.3g to %.3g.",
			name, baselineWords(found.Baseline), found.OtherwiseError, found.Error)
	case given.Baseline == "" && found.Baseline && !math.IsNaN(found.Error):
		j.explain("%s is fitted above %s, which cuts its held-out error from %.3g to %.3g.", name, baselineWords(true), found.OtherwiseError, found.Error)
	}
	if given.Extensive.IsAuto() && !found.Total && !given.PerAtom && given.Transform == "" && size > 1 && !perAtomName().MatchString(name) {
		j.explain("All training structures have %d atoms, so %s is assumed not to be a total. That matters only for structures of other sizes; "+
			"extensive: true says that it is one.", size, name)
	}
}

func baselineWords(has bool) string {
	if has {
		return "a value for each element"
	}
	return "no baseline"
}

// describe names the features in a few words.
func describe(f config.Features) string {
	words := []string{fmt.Sprintf("cutoff %g Å", f.Cutoff), fmt.Sprintf("σ %g Å", f.Sigma)}
	if f.RadialScaling.Scale > 0 {
		words = append(words, fmt.Sprintf("neighbours fading beyond %g Å", f.RadialScaling.Scale))
	}
	if f.ByElement.Value {
		words = append(words, "columns for each centre element")
	}
	if f.Variety.Value > 0 {
		words = append(words, "columns for the variety of a structure's atoms")
	}
	return strings.Join(words, ", ")
}

// explainUsualFeatures is for features that were open, but not searched for.
func (j *Job) explainUsualFeatures(wereOpen bool) {
	if wereOpen && j.lengths.Spacing > 0 {
		j.explain("SOAP has %s, to suit nearest neighbours at %.2f Å.", describe(j.Config.Features()), j.lengths.Spacing)
	}
}

func (j *Job) explainFeatures(found search.Found, samples int) {
	if found.GainsLittle() {
		j.explain("SOAP has %s: of %d settings tried on %d training samples, none was clearly better.", describe(found.Features), found.Tried, samples)
		return
	}
	j.explain("SOAP has %s: the best of %d settings on %d training samples, with a held-out error %.0f%% below that of the usual ones.",
		describe(found.Features), found.Tried, samples, 100*(1-found.Share))
}
