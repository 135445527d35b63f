// Package fittest takes a file through a fit, for tests.
package fittest

import (
	"io"
	"testing"

	"soapmap/internal/base/memory"
	"soapmap/internal/base/progress"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/fit"
	"soapmap/internal/fit/plan"
)

// Fixed are settings that leave nothing to choose, and the ridge to predict.
const Fixed = "model={alpha: 0.5, regularization: 0.001, partition_regularization: 0.001, predictor: ridge}"

// Machine reports nothing.
func Machine() fit.Machine {
	return fit.Machine{Memory: 8 * memory.GiB, Progress: progress.New(io.Discard, true), Warn: func(string, ...any) {}}
}

// Job returns the job of a file, ready to run, and its routes.
func Job(t testing.TB, file string, sharded bool, sets ...string) (*fit.Job, *plan.Plan) {
	t.Helper()
	c, data, err := datatest.Read(file, sets...)
	if err != nil {
		t.Fatal(err)
	}
	j := datatest.Must(fit.NewJob(c, data, Machine()))
	t.Cleanup(j.Close)
	datatest.Must(0, j.Check())
	datatest.Must(0, j.Search(datatest.Must(j.Plan(sharded)), sharded))
	return j, datatest.Must(datatest.Must(j.Plan(sharded)), j.PrepareFeatures(true))
}

// Run returns the fit of a file.
func Run(t testing.TB, file string, sets ...string) *fit.Result {
	t.Helper()
	j, routes := Job(t, file, false, sets...)
	return datatest.Must(j.Run(routes))
}
