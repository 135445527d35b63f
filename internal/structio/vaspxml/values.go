package vaspxml

import (
	"errors"
	"fmt"
	"math"

	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/steps"
)

// energies are NaN where the file has no finite value.
type energies struct{ free, withoutEntropy, zero float64 }

// readEnergies reads up to a closing tag. Its error is about the free energy.
func (r *reader) readEnergies(end string) (energies, error) {
	e := energies{math.NaN(), math.NaN(), math.NaN()}
	err := errors.New("the step has no e_fr_energy")
	read := func(into *float64) error {
		var x [1]float64
		err := steps.Numbers(x[:], r.text(), "energy")
		if err == nil {
			*into = x[0]
		}
		return err
	}
	for r.until(end) {
		if !steps.Starts(r.tag, "i ") {
			continue
		}
		switch string(r.name()) {
		case "e_fr_energy":
			err = read(&e.free)
		case "e_wo_entrp":
			_ = read(&e.withoutEntropy) // NaN tells
		case "e_0_energy":
			_ = read(&e.zero) // NaN tells
		}
	}
	return e, err
}

// readRows reads a varray of count vectors.
func (r *reader) readRows(count int, what string) ([]float64, error) {
	var rows []float64
	for r.until("/varray") {
		if string(r.element()) != "v" {
			continue
		}
		if len(rows) == 3*count {
			return nil, fmt.Errorf("the array has more than the %d rows that it needs", count)
		}
		var row [3]float64
		if err := steps.Numbers(row[:], r.text(), what); err != nil {
			return nil, err
		}
		rows = append(parse.Grow(rows, 3, 3*count), row[:]...)
	}
	if len(rows) != 3*count {
		return nil, fmt.Errorf("the array has %d rows and needs %d", len(rows)/3, count)
	}
	return rows, nil
}
