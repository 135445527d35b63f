package reading

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"soapmap/internal/annotate/motifs"
	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
	"soapmap/internal/findings"
	"soapmap/internal/report"
)

// The coordinates of a hull that are no columns.
const (
	Density     = "density"
	Composition = "composition"
)

var kpcaName = lazy.Regexp(`^kpca([1-9][0-9]?)$`)

// KPCAAxis returns the number in a name such as "kpca2", or 0 for any other.
func KPCAAxis(name string) int {
	if match := kpcaName().FindStringSubmatch(name); match != nil {
		k, _ := strconv.Atoi(match[1])
		return k
	}
	return 0
}

// IsAxis reports whether a map of some components has an axis of that name.
func IsAxis(name string, components int) bool {
	number, ok := strings.CutPrefix(name, "t")
	k := KPCAAxis("kpca" + number)
	return ok && k > 0 && k <= components
}

// Coordinates returns Over, or its default.
func (h Hull) Coordinates() []string {
	if len(h.Over) == 0 {
		return []string{"kpca1", "kpca2"}
	}
	return h.Over
}

// coordinate has a value for each row.
type coordinate struct {
	report.PlotAxis
	values []float64
}

func (r *reader) hullCoordinates() ([]coordinate, error) {
	over, axes := r.Hull.Coordinates(), 0
	for _, name := range over {
		axes = max(axes, KPCAAxis(name))
	}
	var kpca report.Columns
	if axes > 0 {
		m, err := r.Hull.KPCA(axes)
		if err != nil {
			return nil, err
		}
		kpca = report.Axes(m)
	}
	var all []coordinate
	for _, name := range over {
		k := KPCAAxis(name)
		if k > len(kpca) {
			return nil, fault.Input("hull.over: there is no %s, as these samples have only %d axes; take fewer", name, len(kpca))
		}
		if k > 0 { // map.csv gets them, so that the hull can be checked
			r.Add(report.Column{Role: report.Measure, Name: name, Description: "component of KPCA", Values: kpca[k-1].Values})
			all = append(all, r.coordinateOf(name, "", kpca[k-1].Values))
			continue
		}
		some, err := r.coordinatesNamed(name)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(some[0].values, func(x float64) bool { return !math.IsNaN(x) }) {
			return nil, fault.Input("hull.over: no structure has a number for %q; take the hull over other coordinates", name)
		}
		all = append(all, some...)
	}
	return all, nil
}

func (r *reader) coordinateOf(label, unit string, v report.Values) coordinate {
	c := coordinate{report.PlotAxis{Label: label, Unit: unit}, make([]float64, len(r.Samples))}
	for row := range c.values {
		c.values[row] = v.Number(row)
	}
	return c
}

// coordinatesNamed looks for a column of map.csv, then a property of the input,
// then what can be computed.
func (r *reader) coordinatesNamed(name string) ([]coordinate, error) {
	if k := slices.IndexFunc(r.headed, func(c report.Column) bool { return c.Heading == name && !c.IsText() }); k >= 0 {
		return []coordinate{r.coordinateOf(name, r.headed[k].Unit, r.headed[k].Values)}, nil
	}
	if name == Composition {
		return r.composition()
	}
	c, isProperty := r.coordinateOf(name, "", report.Computed(func(int) float64 { return math.NaN() })), false
	densities := slices.Clone(c.values)
	err := eachWithRows(r.Frame, func(_ int, s *atoms.Structure, lo, hi int) {
		for row := lo; row < hi; row++ {
			if x, ok := atoms.Number(s.Property(name)); ok {
				c.values[row], isProperty = x, true
			}
			densities[row] = motifs.Density(s)
		}
	})
	j := slices.IndexFunc(r.table.Descriptors, func(d motifs.Descriptor) bool { return d.Name == name })
	switch {
	case isProperty:
	case name == Density:
		c.values, c.Unit = densities, "g/cm³"
	case j >= 0:
		r.use(j)
		c = r.coordinateOf(r.table.Descriptors[j].Label, r.table.Descriptors[j].Unit, r.descriptor(j))
	}
	return []coordinate{c}, err
}

// composition returns each element's share of the atoms.
func (r *reader) composition() ([]coordinate, error) {
	shares := map[atoms.Element][]float64{}
	err := eachWithRows(r.Frame, func(_ int, s *atoms.Structure, lo, hi int) {
		for e, count := range s.Composition() {
			if shares[e] == nil {
				shares[e] = make([]float64, len(r.Samples))
			}
			for row := lo; row < hi; row++ {
				shares[e][row] = float64(count) / float64(s.Len())
			}
		}
	})
	var all []coordinate
	for _, e := range slices.Sorted(maps.Keys(shares)) {
		all = append(all, coordinate{report.PlotAxis{Label: "share of " + e.String()}, shares[e]})
	}
	return all, err
}

// DescriptorNames returns those that Read would find for f, which needs only its
// samples and structures.
func DescriptorNames(f *report.Frame, o Options) ([]string, error) {
	o.Duplicates = []int{}
	f.Shown = findings.Thinned(findings.Every(len(f.Samples)), mostSamples, o.Seed)
	in, err := readInput(f, o)
	var names []string
	for _, d := range in.table.Descriptors {
		names = append(names, d.Name)
	}
	return names, err
}
