package features

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/parallel"
	"soapmap/internal/kernels"
	"soapmap/internal/linalg"
	"soapmap/internal/soap"
)

// Variety gives each centre further columns: the products zᵢzⱼ of its coordinates
// z = A(x − mean) along the principal axes of the training centres. A pooled SOAP
// vector knows only a structure's mean surroundings; pooled, these columns tell
// half sp² and half sp³ from something in between. They are the second order of
// an additive kernel, at a cost that is linear in the atoms.
type Variety struct {
	Mean []float64
	Axes []float64 // A, row by row
	// Partners counts the products of each axis: with itself and those after it.
	Partners []int
}

func (v *Variety) width() (columns int) {
	for _, partners := range v.Partners {
		columns += partners
	}
	return columns
}

func (v *Variety) fits(width int) bool {
	for i, partners := range v.Partners {
		if partners < 0 || partners > len(v.Partners)-i {
			return false
		}
	}
	return len(v.Partners) > 0 && len(v.Mean) == width && len(v.Axes) == width*len(v.Partners) && !math.IsNaN(0*(floats.Sum(v.Mean)+floats.Sum(v.Axes)))
}

// varietyDescriptor is SOAP followed by the columns of a Variety.
type varietyDescriptor struct {
	soapDescriptor
	partners []int
	added    int
	axes     *mat.Dense // Aᵀ
	origin   []float64  // A·mean
	scratch  []varietyScratch
}

type varietyScratch struct{ rows, coordinates linalg.Buffer }

func withVariety(plain soapDescriptor, v *Variety) (*varietyDescriptor, error) {
	if !v.fits(plain.width()) {
		return nil, fault.Input("the axes of samples.variety do not fit the %d numbers of a SOAP vector", plain.width())
	}
	axes := mat.NewDense(len(v.Partners), len(v.Mean), v.Axes)
	d := &varietyDescriptor{soapDescriptor: plain, partners: v.Partners, added: v.width(), axes: mat.DenseCopyOf(axes.T())}
	for i := range v.Partners {
		d.origin = append(d.origin, floats.Dot(axes.RawRowView(i), v.Mean))
	}
	d.scratch = make([]varietyScratch, parallel.Workers())
	return d, nil
}

func (d *varietyDescriptor) width() int         { return d.Width() + d.added }
func (d *varietyDescriptor) exportedWidth() int { return d.ExportedWidth() + d.added }

func (d *varietyDescriptor) columns() []soap.Column {
	columns, index := d.Columns(), d.Width()
	for i, partners := range d.partners {
		for j := i; j < i+partners; j++ {
			columns, index = append(columns, soap.Column{Label: fmt.Sprintf("variety_%d_%d", i, j), Index: index, Factor: 1}), index+1
		}
	}
	return columns
}

// plainPart returns the columns of SOAP itself.
func (d *varietyDescriptor) plainPart(x *mat.Dense) *mat.Dense {
	return x.Slice(0, x.RawMatrix().Rows, 0, d.Width()).(*mat.Dense)
}

// project returns A·x for each row.
func (d *varietyDescriptor) project(x *mat.Dense, room *varietyScratch) *mat.Dense {
	z := room.coordinates.Shaped(x.RawMatrix().Rows, len(d.partners))
	linalg.Gemm(blas.NoTrans, blas.NoTrans, 1, x, d.axes, 0, z)
	return z
}

// addProducts adds a centre's products to a row, and overwrites its projection z.
func (d *varietyDescriptor) addProducts(row, z []float64) {
	floats.Sub(z, d.origin)
	row = row[d.Width():]
	for i, partners := range d.partners {
		floats.AddScaled(row[:partners], z[i], z[i:i+partners])
		row = row[partners:]
	}
}

func (d *varietyDescriptor) centres(dst *mat.Dense, items []Item) error {
	if err := d.soapDescriptor.centres(d.plainPart(dst), items); err != nil {
		return err
	}
	z := d.project(d.plainPart(dst), &d.scratch[0])
	kernels.EachRow(dst, func(i int, row []float64) {
		clear(row[d.Width():])
		d.addProducts(row, z.RawRowView(i))
	})
	return nil
}

// pooled gives each thread a few small structures at a time. The large ones come
// one after another, since the threads share such a structure's cell list.
func (d *varietyDescriptor) pooled(dst *mat.Dense, items []Item, mean bool) error {
	const cachedValues, leastRows = 1 << 18, 64
	most := max(leastRows, cachedValues/d.Width())
	var small, large [][2]int
	rows := most
	for i, item := range items {
		switch {
		case item.Structure.Len() > soap.LargeStructure:
			large, rows = append(large, [2]int{i, i + 1}), most
		case rows+len(item.Atoms) > most || rows == most:
			small, rows = append(small, [2]int{i, i + 1}), min(most, len(item.Atoms))
		default:
			small[len(small)-1][1], rows = i+1, rows+len(item.Atoms)
		}
	}
	poolRun := func(worker int, run [2]int) error {
		return d.pool(kernels.RowRange(dst, run[0], run[1]), items[run[0]:run[1]], mean, most, &d.scratch[worker])
	}
	err := parallel.Try(len(small), func(worker, k int) error { return poolRun(worker, small[k]) })
	for k := 0; k < len(large) && err == nil; k++ {
		err = poolRun(0, large[k])
	}
	return err
}

// pool takes items that have at most most centres in all, or one larger item.
func (d *varietyDescriptor) pool(dst *mat.Dense, items []Item, mean bool, most int, room *varietyScratch) error {
	if slices.ContainsFunc(items, func(item Item) bool { return len(item.Atoms) == 0 }) {
		return d.soapDescriptor.pooled(d.plainPart(dst), items, mean) // which says what is wrong
	}
	dst.Zero()
	for lo := 0; lo < len(items[0].Atoms); lo += most {
		piece := slices.Clone(items)
		piece[0].Atoms = items[0].Atoms[lo:min(lo+most, len(items[0].Atoms))]
		if err := d.addCentres(dst, piece, room); err != nil {
			return err
		}
	}
	for i, item := range items {
		row := dst.RawRowView(i)
		if mean {
			floats.Scale(1/float64(len(item.Atoms)), row)
		}
		if d.Omits() && row[d.Width()-1] != 0 { // a length, which does not add up
			if err := d.soapDescriptor.pooled(d.plainPart(kernels.RowRange(dst, i, i+1)), items[i:i+1], mean); err != nil {
				return err
			}
		}
	}
	return nil
}

// addCentres adds the vectors of each item's centres to its row.
func (d *varietyDescriptor) addCentres(dst *mat.Dense, items []Item, room *varietyScratch) error {
	count := 0
	for _, item := range items {
		count += len(item.Atoms)
	}
	x := room.rows.Shaped(count, d.Width())
	if err := d.soapDescriptor.centres(x, items); err != nil {
		return err
	}
	z, centre := d.project(x, room), 0
	for i, item := range items {
		for row, end := dst.RawRowView(i), centre+len(item.Atoms); centre < end; centre++ {
			floats.Add(row[:d.Width()], x.RawRowView(centre))
			d.addProducts(row, z.RawRowView(centre))
		}
	}
	return nil
}
