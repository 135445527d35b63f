package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Comparison holds every method's fit on one split.
type Comparison struct {
	Fits       []ComparedFit
	ActiveSets []ActiveSetLoss // sparse KPCovR, by growing size
	Verdicts   []string        // a line on each target, for the first KPCovR
}

// ComparedFit is one method of a Comparison.
type ComparedFit struct {
	Name  string // such as "sparse KPCovR"
	Frame *Frame
}

// ActiveSetLoss is the test loss with an active set of some size.
type ActiveSetLoss struct {
	Active int `json:"active"`
	Losses
}

// maxPrintedTargets keeps the printed table within a terminal's width.
const maxPrintedTargets = 3

// WriteTable prints a line per method, for people.
func (c *Comparison) WriteTable(w io.Writer) error {
	columns := c.settingsAndLosses()
	if targets := c.Targets(); len(targets) <= maxPrintedTargets {
		for _, t := range targets {
			columns = append(columns, slices.DeleteFunc(c.errorsOf(t), func(e Column) bool { return e.Heading == t.Name+"_mae" })...)
		}
		for _, t := range targets {
			columns = append(columns, c.r2OfExcess(t))
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i := -1; i < len(c.Fits); i++ {
		if _, err := fmt.Fprintln(table, strings.Join(c.printedRow(columns, i), "\t")); err != nil {
			return err
		}
	}
	return table.Flush()
}

// printedRow returns the cells of fit i, or for i = -1 the header. It leaves
// out the columns that no method has.
func (c *Comparison) printedRow(columns Columns, i int) []string {
	cells := []string{"method"}
	if i >= 0 {
		cells[0] = c.Fits[i].Name
	}
	for _, column := range columns {
		switch {
		case c.allMissing(column):
		case i < 0 && column.Unit != "":
			cells = append(cells, column.Heading+" ("+column.Unit+")")
		case i < 0:
			cells = append(cells, column.Heading)
		case math.IsNaN(column.Number(i)):
			cells = append(cells, "-")
		case column.Number(i) >= 1000:
			cells = append(cells, strconv.FormatFloat(column.Number(i), 'f', 0, 64))
		default:
			cells = append(cells, strconv.FormatFloat(column.Number(i), 'g', 4, 64))
		}
	}
	return cells
}

func (c *Comparison) allMissing(column Column) bool {
	for i := range c.Fits {
		if !math.IsNaN(column.Number(i)) {
			return false
		}
	}
	return true
}

// WriteCSV writes compare.csv: a row per method.
func (c *Comparison) WriteCSV(w io.Writer) error {
	columns := c.settingsAndLosses()
	for _, t := range c.Targets() {
		columns = append(columns, c.errorsOf(t)...)
	}
	for _, t := range c.Targets() {
		columns = append(columns, slices.DeleteFunc(Columns{c.blindError(t), c.r2OfExcess(t)}, c.allMissing)...)
	}
	if err := writeHeader(w, "method", columns); err != nil {
		return err
	}
	cells := newCells(columns)
	return writeRows(w, len(c.Fits), func(row []byte, i int) []byte {
		return cells.append(AppendCSVText(row, c.Fits[i].Name), i)
	})
}

// WriteJSON writes compare.json: every method's metrics, and the
// losses against the size of the active set.
func (c *Comparison) WriteJSON(w io.Writer) error {
	type method struct {
		Name string `json:"name"`
		Metrics
	}
	methods := make([]method, len(c.Fits))
	for i, fit := range c.Fits {
		methods[i] = method{fit.Name, fit.Frame.Metrics.withoutNullLists()}
	}
	return writeJSON(w, struct {
		Methods    []method        `json:"methods"`
		ActiveSets []ActiveSetLoss `json:"active_sweep"`
	}{methods, append([]ActiveSetLoss{}, c.ActiveSets...)})
}

// Targets returns the targets of the first fit that has any.
func (c *Comparison) Targets() Columns {
	for _, fit := range c.Fits {
		if targets := fit.Frame.Columns.Of(Value); len(targets) > 0 {
			return targets
		}
	}
	return nil
}

// column collects a figure from each fit; nil is a missing one.
func (c *Comparison) column(name, unit string, figure func(m *Metrics) *float64) Column {
	values := make([]float64, len(c.Fits))
	for i, fit := range c.Fits {
		values[i] = math.NaN()
		if x := figure(&fit.Frame.Metrics); x != nil {
			values[i] = *x
		}
	}
	return Column{Heading: name, Unit: unit, Values: Numbers(values)}
}

func (c *Comparison) settingsAndLosses() Columns {
	return Columns{
		c.column("alpha", "", func(m *Metrics) *float64 { return m.Alpha }),
		c.column("gamma", "", func(m *Metrics) *float64 { return m.Gamma }),
		c.column("regularization", "", func(m *Metrics) *float64 { return m.Regularization }),
		c.column("n_active", "", func(m *Metrics) *float64 {
			if m.NActive == 0 {
				return nil
			}
			return new(float64(m.NActive))
		}),
		c.column("loss_regr", "", func(m *Metrics) *float64 { return m.Regr }),
		c.column("loss_proj", "", func(m *Metrics) *float64 { return m.Proj }),
		c.column("loss_gram", "", func(m *Metrics) *float64 { return m.LossGram }),
	}
}

func (c *Comparison) errorColumn(t Column, suffix, unit string, figure func(e *TargetErrors) *float64) Column {
	return c.column(t.Name+suffix, unit, func(m *Metrics) *float64 {
		if e, ok := m.Targets[t.Name]; ok {
			return figure(&e)
		}
		return nil
	})
}

func (c *Comparison) errorsOf(t Column) Columns {
	if t.IsText() {
		return Columns{c.errorColumn(t, "_accuracy", "", func(e *TargetErrors) *float64 { return e.Accuracy })}
	}
	return Columns{
		c.errorColumn(t, "_rmse", t.Unit, func(e *TargetErrors) *float64 { return &e.RMSE }),
		c.errorColumn(t, "_mae", t.Unit, func(e *TargetErrors) *float64 { return &e.MAE }),
		c.errorColumn(t, "_r2", "", func(e *TargetErrors) *float64 { return e.R2 }),
	}
}

// blindError is that of a model that knows no geometry.
func (c *Comparison) blindError(t Column) Column {
	if t.IsText() {
		return c.errorColumn(t, "_baseline_accuracy", "", func(e *TargetErrors) *float64 { return e.BaselineAccuracy })
	}
	return c.errorColumn(t, "_baseline_mae", t.Unit, func(e *TargetErrors) *float64 { return e.BaselineMAE })
}

func (c *Comparison) r2OfExcess(t Column) Column {
	return c.errorColumn(t, "_r2_excess", "", func(e *TargetErrors) *float64 { return e.R2OfExcess })
}
