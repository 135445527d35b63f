// Package soap computes the SOAP power spectrum of atoms, in the convention of
// featomic. docs/soap.md gives the equations.
package soap

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/cpu"
	"soapmap/internal/base/fault"
	"soapmap/internal/neighbors"
)

// Calculator turns structures into rows. It is safe for concurrent use.
type Calculator struct {
	options          Options
	species, centers []atoms.Element // sorted
	speciesIndex     [math.MaxUint8 + 1]int
	isCenter         [math.MaxUint8 + 1]bool

	kernels    kernelSet
	strips     []strip
	table      *table
	fade       fade
	recurrence []float64
	// The coefficients of an element with no atoms, and with the centre alone.
	nothing, centerAlone []float64

	blocks     []block
	firstBlock [math.MaxUint8 + 1]int // by centre element
	width      int
	omits      bool // the last column is the norm of the omitted blocks

	workspaces sync.Pool
	lastLarge  struct {
		sync.Mutex
		structure *atoms.Structure
		list      *neighbors.List
	}
}

// New tabulates the radial integrals for a set of options.
func New(o Options) (*Calculator, error) { return newCalculator(o, kernelsFor(cpu.Active())) }

func newCalculator(o Options, kernels kernelSet) (*Calculator, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	c := &Calculator{
		options:    o,
		species:    slices.Compact(slices.Sorted(slices.Values(o.Species))),
		kernels:    kernels,
		strips:     kernels.strips(o.NMax),
		fade:       newFade(o.Cutoff, o.Smoothing, o.RadialScaling),
		recurrence: recurrence(o.LMax),
	}
	for e := range c.speciesIndex {
		c.speciesIndex[e] = slices.Index(c.species, atoms.Element(e))
	}
	for _, e := range c.species {
		if len(o.Centers) == 0 || slices.Contains(o.Centers, e) {
			c.centers, c.isCenter[e] = append(c.centers, e), true
		}
	}
	if len(c.centers) == 0 {
		return nil, fault.Input("no atom is of soap.centers (%s): the elements are %s; name one of those", atoms.Symbols(o.Centers), atoms.Symbols(c.species))
	}
	var err error
	if c.table, err = newTable(&o, c.strips); err != nil {
		return nil, err
	}
	c.nothing, c.centerAlone = aligned(c.expansionSize()), aligned(c.expansionSize())
	y00 := c.recurrence[0]
	for _, s := range c.strips {
		addScaledPlain(c.centerAlone[s.first*c.harmonicCount():], c.table.center[s.first:][:s.count], o.CenterWeight*y00)
	}
	c.layOut()
	c.workspaces.New = func() any { return &workspace{Calculator: c, squares: aligned(2 * wide)} }
	return c, nil
}

// harmonicCount is the number of pairs (l, m).
func (c *Calculator) harmonicCount() int { return (c.options.LMax + 1) * (c.options.LMax + 1) }

// expansionSize is the room for the coefficients of one element, in whole wide
// vectors.
func (c *Calculator) expansionSize() int {
	return roundUp(paddedWidth(c.strips)*c.harmonicCount(), wide)
}

// Centers returns the indices of the atoms that are centres.
func (c *Calculator) Centers(s *atoms.Structure) []int {
	centers := make([]int, 0, s.Len())
	for i, e := range s.Elements {
		if c.isCenter[e] {
			centers = append(centers, i)
		}
	}
	return centers
}

// prepare checks the elements of a structure and builds its cell list.
func (c *Calculator) prepare(list *neighbors.List, s *atoms.Structure) error {
	for i, e := range s.Elements {
		if c.speciesIndex[e] < 0 {
			return fault.Input("%s: atom %d is %s, which is not in soap.species (%s); make the map with that element in soap.species, or leave the structure out",
				s.Where(), i, e, atoms.Symbols(c.species))
		}
	}
	return list.Build(s, c.options.Cutoff)
}

func (c *Calculator) checkShape(dst *mat.Dense, rows int) {
	if r, columns := dst.Dims(); r != rows || rows > 0 && columns != c.width {
		panic(mat.ErrShape)
	}
}
