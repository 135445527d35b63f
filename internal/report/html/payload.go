package html

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/dataset/sample"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/view"
)

// payload is all that the page's script knows. page/types.d.ts describes it.
type payload struct {
	Method     string              `json:"method"`
	AlphaOne   string              `json:"alphaOne"`
	Cutoff     float64             `json:"cutoff"`
	Columns    []column            `json:"columns"`
	Samples    samples             `json:"samples"`
	Structures structures          `json:"structures"`
	Alpha      *float64            `json:"alpha"`
	Sweep      []sweepFit          `json:"sweep"`
	Losses     []report.AlphaLoss  `json:"losses"`
	Palettes   map[string][]string `json:"palettes"`

	droppedProperties int
}

type column struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
	Role string `json:"role"`
	Log  bool   `json:"log"`
	// Values index Labels if there are any; -1 is then a missing one.
	Values array    `json:"values"`
	Labels []string `json:"labels"`
	// Key is the name in a structure's comment line, if the value belongs there.
	Key string `json:"key"`
	// Reference has the values of the saved map's samples.
	Reference *array `json:"reference,omitempty"`
	// ByAtom has a value for each atom of the page's structures.
	ByAtom *array `json:"byAtom,omitempty"`
}

type samples struct {
	Structure array  `json:"structure"` // index into structures
	Atom      array  `json:"atom"`
	Previous  *array `json:"previous,omitempty"`
}

// sweepFit has an array for each component and then for each prediction.
type sweepFit struct {
	Alpha   float64 `json:"alpha"`
	Columns []array `json:"columns"`
}

func newPayload(v *view.View, input *view.Input, previous []int) *payload {
	r := v.Result
	origins, ofSample := shownStructures(v.Samples)
	centres := make([]int, len(v.Samples))
	for i, s := range v.Samples {
		centres[i] = s.Atom
	}
	p := &payload{
		Method: view.MethodName(r), AlphaOne: view.AlphaOneName(r), Cutoff: r.Cutoff, Alpha: r.Metrics.Alpha,
		Samples:    samples{Structure: exact(ofSample), Atom: exact(centres)},
		Structures: newStructures(r, origins, input),
		Sweep:      newSweep(v),
		Losses:     append([]report.AlphaLoss{}, r.Metrics.AlphaSweep...),
		Palettes: map[string][]string{
			"sequential": hex(colors.Sequential...), "diverging": hex(colors.Diverging...),
			"categories": hex(colors.Categories...), "corners": hex(colors.Corners...),
			"missing": hex(colors.Missing), "backdrop": hex(colors.Backdrop),
		},
	}
	if previous != nil {
		p.Samples.Previous = new(exact(previous))
	}
	p.addModel(v, contributions(r, origins, input))
	p.addInput(v, input)
	return p
}

// shownStructures returns the structures that have samples, and each sample's place among them.
func shownStructures(points []sample.Sample) (origins, ofSample []int) {
	for _, s := range points {
		if len(origins) == 0 || origins[len(origins)-1] != s.Structure {
			origins = append(origins, s.Structure)
		}
		ofSample = append(ofSample, len(origins)-1)
	}
	return origins, ofSample
}

func hex(list ...color.RGBA) []string {
	codes := make([]string, len(list))
	for i, c := range list {
		codes[i] = colors.Hex(c)
	}
	return codes
}

// add appends a column and returns it, to be completed before the next is added.
func (p *payload) add(role string, c report.Column) *column {
	added := column{Name: c.Name, Unit: c.Unit, Role: role}
	if c.Labels != nil {
		labels, codes := view.Categories(c.Labels)
		added.Labels, added.Values = labels, exact(codes)
	} else {
		added.Values = exact(c.Numbers)
	}
	p.Columns = append(p.Columns, added)
	return &p.Columns[len(p.Columns)-1]
}

func (p *payload) addModel(v *view.View, byAtom [][]float64) {
	r := v.Result
	p.add("split", v.Splits())
	for k, c := range v.Components {
		added := p.add("component", c)
		if r.Reference != nil && r.Reference.Map != nil {
			added.Reference = new(single(mat.Col(nil, k, r.Reference.Map)))
		}
	}
	for t, target := range r.Targets {
		value := p.add("value", v.Values[t])
		value.Log = target.Log
		if byAtom != nil {
			value.ByAtom = new(single(byAtom[t]))
		}
		if r.Reference != nil && t < len(r.Reference.Targets) {
			value.Reference = new(single(r.Reference.Targets[t].Values))
		}
		predicted := p.add("prediction", v.Predicted[t])
		predicted.Log = target.Log
		if r.Reference != nil && t < len(r.Reference.Targets) {
			predicted.Reference = new(single(r.Reference.Targets[t].Predicted))
		}
		// The page subtracts, as the predictions change with α.
		p.add("error", report.Column{Name: v.Errors[t].Name, Unit: target.Unit})
	}
	for _, c := range v.Annotations {
		p.add("annotation", c)
	}
	for _, c := range v.Novelty {
		p.add("novelty", c)
	}
}

func (p *payload) addInput(v *view.View, input *view.Input) {
	room := maxInputValues / max(1, len(v.Samples))
	for _, property := range input.Properties {
		var c *column
		switch {
		case property.Repeats:
			c = &p.Columns[slices.IndexFunc(p.Columns, func(c column) bool { return c.Name == property.InputName })]
		case room > 0:
			c = p.add("input", property.Column)
			room--
		default:
			p.droppedProperties++
			continue
		}
		if !property.PerAtom && !property.Derived {
			c.Key = property.InputName
		}
	}
	frames := make([]float64, len(v.Samples))
	for i, s := range v.Samples {
		frames[i] = float64(v.Result.Origins[s.Structure].Frame)
	}
	p.add("frame", report.Column{Name: "frame", Numbers: frames})
}

// newSweep leaves out the fit at the chosen α, which the columns hold exactly.
func newSweep(v *view.View) []sweepFit {
	fits := []sweepFit{}
	chosen := v.Result.Metrics.Alpha
	for _, fit := range v.Result.Sweep {
		if chosen == nil || math.Abs(fit.Alpha-*chosen) < 1e-9 {
			continue
		}
		var columns []array
		for k := range v.Components {
			columns = append(columns, coarse(v.SweepColumn(fit.Map, k)))
		}
		for t, target := range v.Result.Targets {
			store := coarse
			if target.Log {
				store = single // even steps would lose the small values
			}
			columns = append(columns, store(v.SweepColumn(fit.Predicted, t)))
		}
		fits = append(fits, sweepFit{fit.Alpha, columns})
	}
	return fits
}
