package annotate

import (
	"fmt"
	"math"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/parallel"
)

// batchAtoms bounds the structures that wait to be annotated in parallel.
const batchAtoms = 50_000

// Column holds a value per sample: Numbers (NaN where missing) or, if any value
// is text, Labels (empty where missing).
type Column struct {
	Name    string
	Numbers []float64
	Labels  []string
}

// Collector annotates a stream of structures.
type Collector struct {
	annotator *Annotator
	columns   []Column
	waiting   []*atoms.Structure
	sites     [][]int
	atoms     int
}

// Collector returns one with room for some samples.
func (a *Annotator) Collector(samples int) *Collector {
	c := &Collector{annotator: a}
	for _, name := range a.names {
		c.columns = append(c.columns, Column{Name: name, Numbers: make([]float64, 0, samples)})
	}
	return c
}

// Add takes the next samples, as Annotator.Values does.
func (c *Collector) Add(s *atoms.Structure, sites []int) error {
	c.waiting, c.sites = append(c.waiting, s), append(c.sites, sites)
	if c.atoms += s.Len(); c.atoms < batchAtoms {
		return nil
	}
	return c.flush()
}

// Columns returns those of all the samples so far.
func (c *Collector) Columns() ([]Column, error) {
	err := c.flush()
	return c.columns, err
}

func (c *Collector) flush() error {
	rows := make([][][]any, len(c.waiting))
	err := parallel.Try(len(rows), func(_, i int) (err error) {
		rows[i], err = c.annotator.Values(c.waiting[i], c.sites[i])
		return err
	})
	for _, row := range slices.Concat(rows...) {
		for k, value := range row {
			c.columns[k].add(value)
		}
	}
	c.waiting, c.sites, c.atoms = nil, nil, 0
	return err
}

// add turns a column of numbers into labels at its first text.
func (c *Column) add(value any) {
	if _, isText := value.(string); isText && c.Labels == nil {
		numbers := c.Numbers
		c.Numbers, c.Labels = nil, make([]string, 0, cap(numbers))
		for _, x := range numbers {
			c.add(x)
		}
	}
	number, isNumber := value.(float64)
	switch missing := value == nil || math.IsNaN(number); {
	case c.Labels != nil && missing:
		c.Labels = append(c.Labels, "")
	case c.Labels != nil:
		c.Labels = append(c.Labels, fmt.Sprint(value))
	case isNumber:
		c.Numbers = append(c.Numbers, number)
	default:
		c.Numbers = append(c.Numbers, math.NaN())
	}
}
