package plan

import (
	"math/rand/v2"
	"strings"
	"testing"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/memory"
)

func atomMap(samples, width int) Shape {
	return Shape{Samples: samples, Train: samples / 2, Rows: samples, TrainRows: samples / 2, Width: width, BatchRows: 2048, Outputs: 3, Targets: 1, Tunes: true}
}

func TestAutoPicksARouteAndSaysWhy(t *testing.T) {
	for _, c := range []struct {
		samples int
		limit   int64
		reason  string
	}{
		{4000, memory.GiB, ""},
		{25_600, 8 * memory.GiB, ""},
		{25_600, memory.GiB, "memory"},
		{100_000, 1024 * memory.GiB, "too long"},
		{1_300_000, 2 * memory.GiB, "memory"},
	} {
		p, err := Make([]Shape{atomMap(c.samples, 2100)}, Request{Limit: c.limit, MaySparse: true})
		if err != nil {
			t.Fatalf("%+v: %v", c, err)
		}
		if sparse := p.Routes[0].Active > 0; sparse != (c.reason != "") || !strings.Contains(p.Reason, c.reason) {
			t.Errorf("%+v: got %+v, because %q", c, p.Routes[0], p.Reason)
		}
	}
}

func TestARefusalNamesTheSettingToChange(t *testing.T) {
	wide := atomMap(200_000, 50_000)
	wide.Linear = true
	for setting, c := range map[string]struct {
		shape   Shape
		request Request
	}{
		"model.active to auto": {atomMap(100_000, 500), Request{}},
		"lower model.active":   {atomMap(100_000, 500), Request{Active: 20_000}},
		"model.subsample":      {atomMap(1_000_000, 2000), Request{Active: 100, Subsample: 400_000}},
		"soap.n_max":           {wide, Request{}},
	} {
		c.request.Limit = 2 * memory.GiB
		if _, err := Make([]Shape{c.shape}, c.request); !fault.IsInput(err) || !strings.Contains(err.Error(), setting) {
			t.Errorf("got %v, want advice on %s", err, setting)
		}
	}
}

// A resolved config fixes what a plan chose, and must be accepted in turn.
func TestAPlanCanBeAskedForAgain(t *testing.T) {
	random, made := rand.New(rand.NewPCG(1, 2)), 0
	for range 500 {
		shapes := []Shape{atomMap(10+random.IntN(1<<random.IntN(22)), 1+random.IntN(8000))}
		limit := 200*memory.MiB + random.Int64N(8*memory.GiB)
		first, err := Make(shapes, Request{Limit: limit, MaySparse: true})
		if err != nil {
			continue
		}
		made++
		route := first.Routes[0]
		second, err := Make(shapes, Request{Limit: limit, Active: route.Active, Subsample: route.Subsample})
		if err != nil || second.Routes[0].Streamed != route.Streamed {
			t.Fatalf("%+v within %d: %+v, then %v", shapes[0], limit, route, err)
		}
	}
	if made < 400 {
		t.Errorf("only %d plans were made", made)
	}
}

func TestTenMillionAtomsFitInOneGiB(t *testing.T) {
	shape, request := atomMap(10_000_000, 80), Request{Limit: memory.GiB, Active: 50}
	shape.Findings, shape.Pictures = true, true
	if _, err := Make([]Shape{shape}, request); err != nil {
		t.Error(err)
	}
	shape.Samples *= 2
	if _, err := Make([]Shape{shape}, request); !fault.IsInput(err) || !strings.Contains(err.Error(), "samples.limit") {
		t.Errorf("got %v, want advice on the number of samples", err)
	}
}

func TestALargeFullFitCountsItsPreconditioner(t *testing.T) {
	const n = 20_000
	p, err := Make([]Shape{atomMap(2*n, 10)}, Request{Limit: 64 * memory.GiB})
	if least := 1.19 * 8 * n * n; err != nil || p.shapes[0].parts(p.Routes[0])[5].bytes < least {
		t.Errorf("got %v and %v, want a kernel of at least %g bytes", p, err, least)
	}
}
