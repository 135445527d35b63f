package fit

import (
	"soapmap/internal/base/fault"
	"soapmap/internal/config"
	"soapmap/internal/dataset/sample"
	"soapmap/internal/fit/plan"
)

// comparedActive is the size of the sparse fits' active set, if the config has
// none and half of the training samples are more.
const comparedActive = 500

// Comparer takes the fits of a comparison as they are made.
type Comparer interface {
	// Add takes a method's fit; isLast is that of the mixed one, which its family lists last.
	Add(r *Result, isLast bool)
	// AddActiveSet takes a refit of the sparse map with an active set of some size.
	AddActiveSet(size int, r *Result)
}

type comparison struct {
	*Job
	Comparer
	shared *partition
}

// Compare fits every method on one split, with the job's features and targets.
// Each family is tuned once, on its mixed method, and the other members share
// its γ and λ.
func (j *Job) Compare(routes *plan.Plan, to Comparer) (err error) {
	linear, all := j.Config, &comparison{Job: j, Comparer: to}
	if all.shared, err = j.partition(routes); err != nil {
		return err
	}
	if j.Extractor.HasVectors() {
		if _, err := all.addFamily(linear, config.PCovR, config.Ridge, config.PCA, config.MDS); fault.IsInput(err) {
			j.Warn("the linear methods are left out: %v", err)
		} else if err != nil {
			return err
		}
	}
	return all.addKernelFamilies()
}

func (all *comparison) addKernelFamilies() error {
	full, sparse := all.Config.Clone(), all.Config
	if full.Model.Active != config.ActiveNone {
		full.Model.Active = config.ActiveAuto
	}
	if routes, err := all.plan(full, all.Extractor, false); err != nil || routes.Routes[ofMap].Active > 0 {
		all.Warn("the full kernel methods are left out, as they would not fit or take too long; model.active: none or samples.limit brings them in")
	} else {
		tuned, err := all.addFamily(full, config.KPCovR, config.KRR, config.KPCA)
		if err != nil {
			return err
		}
		sparse = sparse.With(config.Choices{Gamma: tuned.Kernel.Gamma})
	}
	rows := all.Source().Rows(all.Data.Table.In(sample.Train))
	if sparse.Model.Active <= 0 {
		sparse = sparse.With(config.Choices{Active: config.Active(min(comparedActive, max(rows/2, sparse.Model.Components+1)))})
	}
	tuned, err := all.addFamily(sparse, config.KPCovR, config.KRR, config.KPCA)
	if err != nil {
		return err
	}
	return all.addActiveSets(tuned, rows)
}

// addFamily returns the config that its first fit resolves.
func (all *comparison) addFamily(c *config.Config, mixed, regression string, unmixed ...string) (*config.Config, error) {
	methods, predictor := unmixed, c.Model.Predictor
	if len(c.Targets) > 0 {
		methods = append(append([]string{mixed}, unmixed...), regression)
	}
	for i, method := range methods {
		settings := c.With(config.Choices{Method: method})
		settings.Model.Predictor = predictor // whose auto depends on the method
		r, err := all.fit(settings)
		if err != nil {
			return nil, err
		}
		if all.Add(r, method == mixed); i == 0 {
			c = r.Config
		}
	}
	return c, nil
}

func (all *comparison) fit(c *config.Config) (*Result, error) {
	routes, err := all.plan(c, all.Extractor, false)
	if err != nil {
		return nil, err
	}
	all.Progress.Note("%s: %s", c.Model.Method, routes.Describe(ofMap))
	return all.fitMap(c, all.shared, routes.Routes[ofMap])
}

// addActiveSets refits the resolved sparse map with growing active sets. Only
// its losses count, so it needs no predictor but the map.
func (all *comparison) addActiveSets(tuned *config.Config, rows int) error {
	c := tuned.With(config.Choices{Predictor: config.ThroughMap})
	c.Model.Sweep = false
	for _, size := range []int{5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000} {
		if size > min(rows, max(2*comparedActive, int(c.Model.Active))) {
			break
		}
		r, err := all.fit(c.With(config.Choices{Active: config.Active(size)}))
		if err != nil {
			return err
		}
		all.AddActiveSet(size, r)
	}
	return nil
}
