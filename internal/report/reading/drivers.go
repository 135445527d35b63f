package reading

import (
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/findings"
	"soapmap/internal/report"
	"soapmap/internal/report/style"
)

const (
	mostBriefTargets = 2
	// mostClasses bounds the labels of a class that are explained: the commonest.
	mostClasses = 32
	// mostElements bounds those whose atoms get drivers of their own: the commonest.
	mostElements = 6
)

// explanation is the drivers of a quantity among some samples.
type explanation struct {
	quantity
	among   atoms.Element // or 0 for all samples
	samples *findings.Samples
	tooFew  bool
	drivers []findings.Driver
	classes []string // of the drivers' outputs
}

func (r *reader) readDrivers() {
	section := report.Section{ID: "drivers", Topic: report.Reading, Title: "Drivers"}
	table := &report.Table{Header: []string{"Of", "Goes with", "Change", "Explained so far"}}
	add := func(e explanation, brief bool) []Driver {
		sentence := report.Sentence{Text: r.driverSentence(e), Brief: brief}
		if len(e.drivers) > 0 {
			sentence.Focus = r.use(e.drivers[0].Descriptor)
			sentence.Focus.Example = &report.Example{Row: r.endOf(e.drivers[0].Descriptor, 0.9)}
		}
		if len(e.drivers) > 0 && len(table.Rows) == 0 {
			sentence.Text += " These are associations, not proven causes."
			section.Cards = r.endCards(e)
		}
		section.Sentences = append(section.Sentences, sentence)
		return r.tabulate(e, table)
	}
	targets, everyone := r.targets(), r.withoutCopies()
	shared := findings.NewExplainer(r.samples.Subset(everyone))
	for k, q := range targets {
		pooled := r.explain(q, everyone, shared)
		var parts []explanation
		for _, members := range r.byElement(everyone) {
			if e := r.explain(q, members, nil); !e.tooFew {
				e.among = atoms.Element(r.place.Elements[members[0]])
				parts = append(parts, e)
			}
		}
		// Where the atoms of one element have drivers, those say more than any of all atoms.
		briefs := 0
		for _, e := range parts {
			brief := k == 0 && e.drivers != nil && briefs < mostBriefTargets
			r.found.addElementDrivers(q.key, e.among.String(), add(e, brief))
			briefs += either(e.drivers != nil, 1, 0)
		}
		if r.found.Drivers[q.key] = []Driver{}; pooled.drivers != nil || briefs == 0 {
			r.found.Drivers[q.key] = add(pooled, k < mostBriefTargets && briefs == 0)
		}
	}
	for k, axis := range r.headed.Of(report.Axis) {
		e := r.explain(quantity{Column: axis, key: axis.Heading, digits: style.Digits{Decimals: 2}}, everyone, shared)
		if k >= 2 || e.drivers == nil && len(section.Sentences) > 0 { // for findings.json alone
			r.found.Drivers[e.key] = r.tabulate(e, &report.Table{})
		} else {
			r.found.Drivers[e.key] = add(e, len(targets) == 0)
		}
	}
	if len(table.Rows) > 0 {
		section.Table = table
	}
	if r.found.HeldOut == "half" && len(table.Rows) > 0 {
		section.Sentences = append(section.Sentences, report.Sentence{Text: fmt.Sprintf(
			"Rules and drivers were chosen on one random half of the %ss, and measured on the other.", r.noun())})
	}
	if len(section.Sentences) > 0 {
		r.sections = append(r.sections, section)
	}
}

func (f *Findings) addElementDrivers(target, element string, drivers []Driver) {
	if f.DriversByElement == nil {
		f.DriversByElement = map[string]map[string][]Driver{}
	}
	if f.DriversByElement[target] == nil {
		f.DriversByElement[target] = map[string][]Driver{}
	}
	f.DriversByElement[target][element] = drivers
}

// withoutCopies returns the samples of one structure of each set of duplicates.
// A minimum that a search found a hundred times is one piece of evidence.
func (r *reader) withoutCopies() []int {
	kept := map[int]int{}
	return findings.Where(len(r.rows), func(i int) bool {
		structure := r.Samples[r.rows[i]].Structure
		if _, ok := kept[r.original(structure)]; !ok {
			kept[r.original(structure)] = structure
		}
		return kept[r.original(structure)] == structure
	})
}

// byElement returns the samples of each of the commonest elements, if there are several.
func (r *reader) byElement(samples []int) [][]int {
	if r.place.Elements == nil {
		return nil
	}
	members := make([][]int, atoms.LastElement+1)
	for _, i := range samples {
		members[r.place.Elements[i]] = append(members[r.place.Elements[i]], i)
	}
	if members = slices.DeleteFunc(members, func(m []int) bool { return m == nil }); len(members) < 2 {
		return nil
	}
	slices.SortStableFunc(members, func(a, b []int) int { return len(b) - len(a) })
	return members[:min(len(members), mostElements)]
}

// explain finds q's drivers among those members for which it is known. ready is
// nil, or the explainer of all the members.
func (r *reader) explain(q quantity, members []int, ready *findings.Explainer) explanation {
	values := valuesAt(q.Values, findings.Pick(r.rows, members))
	for i, y := range values {
		if q.Log {
			values[i] = math.Log10(y)
		}
	}
	e := explanation{quantity: q, samples: r.samples}
	known := findings.Where(len(values), func(i int) bool { return style.IsFinite(values[i]) })
	if ready == nil || len(known) < len(members) {
		ready, values = findings.NewExplainer(r.samples.Subset(findings.Pick(members, known))), findings.Pick(values, known)
	}
	outputs := [][]float64{values}
	if q.IsText() {
		outputs, e.classes = indicators(values, q.Categories)
	}
	e.tooFew, e.drivers = !ready.HasEnough(), ready.Drivers(outputs...)
	return e
}

// indicators returns a column of 0 and 1 for each of the commonest labels.
func indicators(codes []float64, labels []string) (columns [][]float64, names []string) {
	members := make([][]int, len(labels))
	for i, code := range codes {
		members[int(code)] = append(members[int(code)], i)
	}
	present := findings.Where(len(labels), func(k int) bool { return members[k] != nil })
	slices.SortStableFunc(present, func(a, b int) int { return len(members[b]) - len(members[a]) })
	for _, k := range present[:min(len(present), mostClasses)] {
		column := make([]float64, len(codes))
		for _, i := range members[k] {
			column[i] = 1
		}
		columns, names = append(columns, column), append(names, labels[k])
	}
	return columns, names
}

// tabulate adds a row for each driver, and returns them for findings.json.
func (r *reader) tabulate(e explanation, table *report.Table) []Driver {
	entries := []Driver{}
	for _, driver := range e.drivers {
		d, of := r.table.Descriptors[driver.Descriptor], e.Heading
		if e.among > 0 {
			of += " of " + e.among.String()
		}
		change := e.change(driver)
		if driver.Reversed && math.IsNaN(driver.Turn) {
			change += ", with those above held fixed"
		}
		table.Rows = append(table.Rows, report.TableRow{Cells: []string{of, d.Label, change, percent(driver.R2)}, Focus: r.use(driver.Descriptor)})
		entry := Driver{Descriptor: d.Name, Description: d.Label, R2: driver.R2, Slope: driver.Slope, Gain: driver.Gain, Turn: style.OrNull(driver.Turn)}
		if e.IsText() {
			entry.Class = e.classes[driver.Output]
		}
		entries = append(entries, entry)
	}
	return entries
}
