// Package plan estimates a fit's memory and work before it starts, and picks a
// route that fits.
package plan

import (
	"fmt"
	"slices"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
	"soapmap/internal/kpcovr"
)

const (
	// LeastSamples is the fewest training samples that a fit takes.
	LeastSamples = 3
	// CentresPerSample bounds an additive subsample: it has at most this many
	// times Route.Subsample centres.
	CentresPerSample = 2
	// DefaultActive is the size of the active set that auto gives a sparse fit.
	DefaultActive = 2000

	// Where the elements' own predictors do the predicting, auto gives the map a
	// smaller active set, by this factor.
	mapShare = 4

	leastActive      = 250
	defaultSubsample = 20_000
	leastSubsample   = 1000
	leastTuning      = 500

	// mostFullWork is the arithmetic, in floating-point operations, past which
	// auto goes sparse: about half a minute on two cores.
	mostFullWork = 4e12
)

// LeastLandmarks is the size from which an active set serves for novelty too.
const LeastLandmarks = 400

// Landmarks returns the number that a streamed fit measures novelty from. Each
// sample pays its square, so very many samples get the least.
func Landmarks(samples int) int {
	const manySamples = 200_000
	if samples > manySamples {
		return LeastLandmarks
	}
	return kpcovr.NoveltyLandmarks
}

// Route is a way to make a fit.
type Route struct {
	// Streamed fits sum over batches in feature space. The others hold the
	// training samples and their kernel.
	Streamed  bool
	Active    int // the size of a sparse fit's active set; else 0
	Subsample int // the training samples that a streamed fit holds
	Tuning    int // the training samples that auto is chosen on

	// ByElement gives each element a predictor of its own, with an active set of
	// ElementActive if the fit is sparse.
	ByElement     bool
	ElementActive int
}

// Calibrated returns the most samples that each predictor of a streamed fit is
// calibrated on. It follows the subsample, which follows the memory.
func (r Route) Calibrated() int { return min(max(r.Subsample/8, 300), 2400) }

// Request is what the user has fixed.
type Request struct {
	Limit     int64 // bytes
	Active    int   // a size; 0 leaves it open
	MaySparse bool  // whether an open choice may be a sparse fit
	Subsample int   // 0 leaves it open
	// MustStream is for a fit that is split over shards.
	MustStream bool
}

// Plan is a route for each of a run's fits. They share their active set's size,
// since a config has one.
type Plan struct {
	Routes []Route
	Bytes  int64 // at the peak
	Limit  int64
	Reason string // why auto went sparse, if it did
	shapes []Shape
}

// Make picks the routes, or refuses a request that cannot fit.
func Make(shapes []Shape, request Request) (*Plan, error) {
	plan := routes(shapes, request, request.Active)
	if request.Active == 0 && request.MaySparse {
		plan = plan.orSparse(request)
	}
	if plan.Bytes > request.Limit {
		return nil, fault.Input("this run needs about %s of memory, and the limit is %s; %s",
			memory.Format(plan.Bytes), memory.Format(request.Limit), plan.advice(request))
	}
	return plan, nil
}

func (p *Plan) orSparse(request Request) *Plan {
	var work float64
	rows := 0
	for _, shape := range p.shapes {
		work, rows = work+shape.fullWork(), max(rows, shape.TrainRows)
	}
	var reason string
	switch {
	case request.MustStream && !p.shapes[0].Linear:
		reason = "a full kernel cannot be split into shards"
	case p.Bytes > request.Limit:
		reason = fmt.Sprintf("the full kernel would need %s of memory, and the limit is %s", memory.Format(p.Bytes), memory.Format(request.Limit))
	case work > mostFullWork && rows > DefaultActive:
		reason = fmt.Sprintf("the full kernel would take too long (%.0f Tflop)", work/1e12)
	default:
		return p
	}
	sparse := routes(p.shapes, request, DefaultActive)
	for active := DefaultActive / 2; sparse.Bytes > request.Limit && active >= leastActive; active /= 2 {
		sparse = routes(p.shapes, request, active)
	}
	if sparse.Bytes > max(p.Bytes, request.Limit) && !request.MustStream {
		return p
	}
	sparse.Reason = reason
	return sparse
}

// routes shrinks the subsample and the tuning set, as far as they are open,
// until the fits keep within the limit.
func routes(shapes []Shape, request Request, active int) *Plan {
	p := &Plan{Limit: request.Limit, shapes: shapes}
	for divisor := 1; divisor <= 32; divisor *= 2 {
		subsample := request.Subsample
		if subsample == 0 {
			subsample = max(defaultSubsample/divisor, leastSubsample, 2*active)
		}
		p.Routes, p.Bytes = nil, 0
		for _, shape := range shapes {
			route := Route{Active: active, Subsample: subsample, Tuning: max(shape.tuning()/divisor, leastTuning)}
			route.Streamed = active > 0 || shape.Linear && (shape.Train > shape.Width || request.MustStream)
			if route.ByElement = shape.Elements != nil; route.ByElement {
				if route.ElementActive = active; request.Active == 0 {
					route.Active = active / mapShare
				}
			}
			p.Routes, p.Bytes = append(p.Routes, route), max(p.Bytes, shape.bytes(route))
		}
		if p.Bytes <= request.Limit {
			break
		}
	}
	return p
}

// advice names the setting behind the largest part of the estimate.
func (p *Plan) advice(request Request) string {
	const otherwise = ", or raise --max-memory"
	var parts []part
	for i, shape := range p.shapes {
		parts = append(parts, shape.parts(p.Routes[i])...)
	}
	largest := slices.MaxFunc(parts, func(a, b part) int { return int((a.bytes - b.bytes) / 1024) })
	if largest.advice == "" {
		return "raise --max-memory"
	}
	if largest.advice == adviseSparse && request.MaySparse {
		largest.advice = adviseFewer
	}
	return fmt.Sprintf("the largest part is %s (%s): %s", largest.name, memory.Format(int64(largest.bytes)), largest.advice) + otherwise
}
