package fit

import (
	"cmp"
	"errors"
	"slices"

	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/features"
	"soapmap/internal/fit/plan"
	"soapmap/internal/fit/search"
	"soapmap/internal/kpcovr"
	"soapmap/internal/localglobal"
)

// The forms and the features are chosen on a few training samples, since each
// candidate needs their SOAP anew.
const (
	searchSamples = 800
	// Structures are taken up to so many centres, but no fewer than leastSearched.
	searchCentres, leastSearched = 16_000, 60
	// With more centres even so, or fewer samples, the usual features stay.
	mostSearchCentres, leastForFeatures = 300_000, 20
	// Where each element has its own predictor, the commonest few stand for all.
	searchElements, searchOfElement = 4, 400
)

// Search settles the forms of the targets, and then the features. routes is the
// plan for the usual features, and no others are taken that do not keep to it.
func (j *Job) Search(routes *plan.Plan, sharded bool) error {
	if err := j.Extractor.Load(false); err != nil {
		return err
	}
	j.settle(config.Choices{Targets: j.plainForms()})
	table := j.Data.Fitted()
	searchesForms := slices.ContainsFunc(j.Config.Targets, isOpen)
	searchesFeatures := j.Config.FeatureFile() == "" && j.given != j.Config.Features()
	if len(j.Config.Targets) == 0 || !searchesForms && !searchesFeatures {
		j.explainUsualFeatures(searchesFeatures)
		return nil
	}
	defer j.Progress.Stage("search", 0).Done()
	few := &fewSamples{Job: j, table: table, route: routes.Routes[len(routes.Routes)-1]}
	if err := few.draw(); err != nil {
		return err
	}
	if searchesForms {
		if err := few.chooseForms(); err != nil {
			return err
		}
	}
	if !searchesFeatures || len(few.indices) < leastForFeatures || few.centres > mostSearchCentres {
		j.explainUsualFeatures(searchesFeatures)
		return nil
	}
	return few.chooseFeatures(routes, sharded)
}

func isOpen(t config.Target) bool { return t.Extensive.IsAuto() || t.Baseline == "" }

// plainForms settles the targets that need no search: classes, and those of atoms.
func (j *Job) plainForms() []config.Target {
	targets, table := slices.Clone(j.Config.Targets), j.Data.Table
	for k := range targets {
		t := &targets[k]
		switch ofAtoms := table.OfAtoms() && !slices.Contains(j.Data.Partitioned, k); {
		case t.Type == config.Class:
			t.Extensive, t.Baseline = config.Fixed(false), config.None
		case ofAtoms && t.Baseline == "" && byElement(table, table.In(sample.Train)) != nil:
			t.Extensive, t.Baseline = config.Fixed(false), config.Elements
		case ofAtoms:
			t.Extensive, t.Baseline = config.Fixed(false), cmp.Or(t.Baseline, config.None)
		}
	}
	return targets
}

// fewSamples are the training samples that the search runs on.
type fewSamples struct {
	*Job
	table     *dataset.Table
	route     plan.Route
	indices   []int // ascending
	centres   int
	catalogue *dataset.Catalogue // which holds their structures

	usual []search.Kernel // their problems with the job's own features, once they are known
}

func (f *fewSamples) draw() (err error) {
	train := f.sound()
	pools, most := [][]int{train}, min(searchSamples, f.route.Tuning)
	if own := byElement(f.table, train); f.route.ByElement && len(own) > 0 {
		pools, most = nil, searchOfElement
		for _, indices := range own {
			pools = append(pools, indices)
		}
		slices.SortFunc(pools, func(a, b []int) int { return cmp.Or(len(b)-len(a), a[0]-b[0]) })
		pools = pools[:min(len(pools), searchElements)]
	}
	source := f.source(f.table, features.Shape{Additive: !f.table.OfAtoms()})
	for _, pool := range pools {
		for _, position := range f.table.Draw(pool, most, f.Config.Split.Seed) {
			if f.centres >= searchCentres && len(f.indices) >= leastSearched {
				break
			}
			f.indices, f.centres = append(f.indices, pool[position]), f.centres+source.Rows(pool[position:position+1])
		}
	}
	slices.Sort(f.indices)
	f.catalogue, err = f.Data.Keeping(source.Structures(f.indices))
	return err
}

// settings returns the targets of the table, as its fit takes them.
func (f *fewSamples) settings() []config.Target {
	if f.Data.Structures != nil {
		return localglobal.Totals(f.Config, f.Data)
	}
	return f.Config.Targets
}

// problems returns the fits of the samples with some features. Structures are
// pooled, even under an additive kernel: that ranks candidates alike, at a
// fraction of the cost.
func (f *fewSamples) problems(extractor *features.Extractor) ([]search.Kernel, error) {
	c, shape := f.Config, features.ShapeOf(f.Config)
	p := &problem{config: c, request: ridgeRequest(c, c.Kernel.Gamma, c.Model.Regularization), route: plan.Route{ByElement: f.route.ByElement}}
	if shape.Additive, shape.Merge = false, false; f.Data.Structures != nil {
		p.request, shape = structureRequest(c), features.Shape{}
	}
	p.Table, p.Targets = f.table, f.table.NewTargets(f.settings())
	p.Source = &features.Source{Extractor: extractor, Shape: shape, Catalogue: f.catalogue, Samples: f.table.Samples}
	var all []search.Kernel
	_, err := p.eachPart(f.indices, func(part *part, t kpcovr.Training, indices []int) error {
		if part.element != 0 || all == nil { // the first part comes last
			all = append(all, p.validation(part, t.Samples, t.Y, indices))
		}
		return nil
	})
	return all, err
}

func (f *fewSamples) chooseForms() (err error) {
	if f.usual, err = f.problems(f.Extractor); err != nil {
		return err
	}
	forms := search.Forms{Kernel: f.usual[0], Targets: f.settings(), Training: f.table.Data(f.sound()), Data: f.table.Data(f.indices)}
	targets := slices.Clone(f.Config.Targets)
	for column, found := range forms.Choose() {
		t := &targets[column]
		if f.Data.Structures != nil {
			t = &targets[f.Data.Partitioned[column]]
		}
		f.explainForm(*t, found, forms.Training(column))
		if t.Extensive = config.Fixed(t.Extensive.Or(found.Total)); found.Baseline {
			t.Baseline = config.Elements
		} else {
			t.Baseline = config.None
		}
	}
	f.settle(config.Choices{Targets: targets})

	p := &problem{config: f.Config, Regression: localglobal.Regression{Table: f.table, Targets: f.table.NewTargets(f.settings())}}
	scaling, err := p.targetScaling(&part{train: f.table.In(sample.Train)})
	if err == nil {
		f.usual[0].Set = search.NewSet(f.usual[0].Samples, p.scaledY(f.indices, scaling), f.usual[0].Groups, f.usual[0].Widths)
	}
	return err
}

// sound returns the training samples but for the strays, each of which could rule the errors.
func (f *fewSamples) sound() []int {
	isStray := map[int]bool{}
	for _, stray := range f.table.Strays {
		isStray[stray.Row] = true
	}
	return slices.DeleteFunc(f.table.In(sample.Train), func(i int) bool { return isStray[i] })
}

func (f *fewSamples) chooseFeatures(routes *plan.Plan, sharded bool) (err error) {
	if f.usual == nil {
		if f.usual, err = f.problems(f.Extractor); err != nil {
			return err
		}
	}
	found, err := search.Features{
		Lengths: f.lengths, Given: f.given,
		Problems: func(candidate config.Features) ([]search.Kernel, error) {
			c := f.Config.With(config.Choices{Features: &candidate})
			addsVariety := candidate.Variety != f.Config.Samples.Variety
			if c.SOAP.Smoothing > c.SOAP.Cutoff || addsVariety && (!features.ShapeOf(c).Pooled() || c.SOAP.Select.Count > 0) {
				return nil, nil
			}
			extractor, err := f.newExtractor(c)
			isWider := addsVariety || candidate.ByElement != f.Config.Samples.ByElement
			if err != nil || isWider && !f.affords(c, extractor, routes, sharded) {
				return nil, err
			}
			problems, err := f.problems(extractor)
			if errors.Is(err, kpcovr.ErrSameSamples) { // a cutoff that is too short
				return nil, nil
			}
			return problems, err
		},
	}.Choose(f.usual)
	if err != nil {
		return err
	}
	f.explainFeatures(found, len(f.indices))
	return f.useFeatures(found.Features)
}

// affords reports whether wider features are of any use, and keep to a plan's route.
func (f *fewSamples) affords(c *config.Config, wider *features.Extractor, routes *plan.Plan, sharded bool) bool {
	const widest = 20_000
	if f.table.OfAtoms() || wider.Width() == f.Extractor.Width() || wider.Width() > widest {
		return false
	}
	other, err := f.plan(c, wider, sharded)
	return err == nil && other.Routes[ofMap].Active == routes.Routes[ofMap].Active
}
