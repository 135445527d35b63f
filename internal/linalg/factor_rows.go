package linalg

// factorRows are the rows [B L] of a cluster, or the landmarks' L₀. Single
// precision halves the time to read them, and any L serves as well as a near one.
type factorRows struct {
	rows   []int // of A; those that can be left out come last
	kept   int   // the number of the others
	offset int   // the width of B
	height int   // len(rows) and rows of the identity, up to a multiple of 4
	values []float32
	work   Buffer
}

func newFactorRows(source view, rows []int, kept int) *factorRows {
	f := &factorRows{rows: rows, kept: kept, offset: source.cols - source.rows, height: roundUp(len(rows), 4)}
	f.values = newSlice[float32](f.start(f.height))
	eachRow(f.height, source.cols, func(i int) {
		four, length := f.four(i &^ 3)
		row := four[i%4*length:][:f.offset+i+1]
		if i >= len(rows) {
			row[f.offset+i] = 1
			return
		}
		for j, value := range source.row(i)[:len(row)] {
			row[j] = float32(value)
		}
	})
	return f
}

// start returns the place of row i, a multiple of 4, in values.
func (f *factorRows) start(i int) int { return i * (f.offset + i/2 + 2) }

// four returns the four rows from i, which are equally long and follow each other.
func (f *factorRows) four(i int) (values []float32, length int) {
	return f.values[f.start(i):f.start(i+4)], f.offset + i + 4
}

// forward overwrites x in each row [u x] of vectors with L⁻¹(x − Bu).
func (f *factorRows) forward(vectors view) {
	for i := 0; i < f.height; i += 4 {
		four, length := f.four(i)
		known := length - 4
		for v := range vectors.rows {
			x := vectors.row(v)
			kernels.subtractDots(known, four, length, x, x[known:])
			for r := range 4 {
				for j := known; j < known+r; j++ {
					x[known+r] -= float64(four[r*length+j]) * x[j]
				}
				x[known+r] /= float64(four[r*length+known+r])
			}
		}
	}
}

// backward overwrites x in each row [u x] of vectors with L⁻ᵀx, and takes Bᵀ times that from u.
func (f *factorRows) backward(vectors view) {
	for i := f.height - 4; i >= 0; i -= 4 {
		four, length := f.four(i)
		open := length - 4
		for v := range vectors.rows {
			x := vectors.row(v)
			for r := 3; r >= 0; r-- {
				x[open+r] /= float64(four[r*length+open+r])
				for j := open; j < open+r; j++ {
					x[j] -= float64(four[r*length+j]) * x[open+r]
				}
			}
			kernels.subtractRows(open, four, length, x, x[open:])
		}
	}
}

// load returns a row [0 x] for each vector, where x holds its elements in f's rows.
func (f *factorRows) load(vectors [][]float64) view {
	work := viewOf(f.work.Shaped(len(vectors), f.offset+f.height))
	clear(work.data)
	for v, vector := range vectors {
		for place, i := range f.rows {
			work.row(v)[f.offset+place] = vector[i]
		}
	}
	return work
}

// store reverses load.
func (f *factorRows) store(vectors [][]float64, work view) {
	for v, vector := range vectors {
		for place, i := range f.rows {
			vector[i] = work.row(v)[f.offset+place]
		}
	}
}
