package features

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/cache"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/base/progress"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/kernels"
	"soapmap/internal/kpcovr"
)

func open(t *testing.T, clusters []datatest.Cluster, sets ...string) (*Source, *config.Config, error) {
	c, data := datatest.MustRead(t, clusters, append([]string{"model.regularization=0.1"}, sets...)...)
	c = c.With(ChooseElements(c, data))
	extractor, err := New(c, data)
	if err == nil {
		t.Cleanup(extractor.Close)
	}
	return &Source{Extractor: extractor, Shape: ShapeOf(c), Catalogue: data.Catalogue, Samples: data.Table.Samples}, c, err
}

func source(t *testing.T, clusters []datatest.Cluster, sets ...string) *Source {
	s, _, err := open(t, clusters, sets...)
	return datatest.Must(s, err)
}

func all(s *Source) *kernels.Samples {
	return datatest.Must(s.Gather(dataset.Range(0, len(s.Samples)), func(int) {}))
}

func exported(t *testing.T, s *Source) *mat.Dense {
	var file bytes.Buffer
	datatest.Must(0, s.WriteMatrix(&file, func(int) {}))
	return datatest.Must(npy.ReadMatrix(datatest.Write(t, "x.npy", file.Bytes())))
}

func wantEqual(t *testing.T, what string, got, want mat.Matrix) {
	t.Helper()
	if !mat.EqualApprox(got, want, 1e-10) {
		t.Errorf("%s: the matrices differ", what)
	}
}

func TestEveryShapeIsMadeOfTheAtomsVectors(t *testing.T) {
	clusters := datatest.Clusters(500, 1) // whose atoms take two batches
	ofAtoms := source(t, clusters, "samples.level=atom")
	x, sums := all(ofAtoms).X, mat.NewDense(len(clusters), ofAtoms.Width(), nil)
	if len(ofAtoms.Samples) <= ofAtoms.Extractor.BatchRows() {
		t.Fatal("one batch holds all")
	}
	for i, s := range ofAtoms.Samples {
		floats.Add(sums.RawRowView(s.Structure), x.RawRowView(i))
	}
	wantEqual(t, "sums", all(source(t, clusters, "samples.pooling=sum")).X, sums)
	sums.Apply(func(i, _ int, sum float64) float64 { return sum / float64(len(clusters[i].Symbols)) }, sums)
	wantEqual(t, "means", all(source(t, clusters)).X, sums)

	additive := all(source(t, clusters, "kernel={additive: true, merge_copies: false}"))
	wantEqual(t, "sites", additive.X, x)
	for i, c := range clusters {
		if lo, hi := additive.Starts[i], additive.Starts[i+1]; hi-lo != len(c.Symbols) || additive.Weights[lo] != 1/float64(hi-lo) {
			t.Fatalf("structure %d has the sites %d to %d, of weight %g", i, lo, hi, additive.Weights[lo])
		}
	}
	some := []int{3, 4, 90, 2100}
	wantEqual(t, "some atoms", datatest.Must(ofAtoms.Gather(some, func(int) {})).X, kernels.SelectRows(x, some))
}

func TestExportKeepsDotProductsAndSelectedColumns(t *testing.T) {
	s := source(t, datatest.Clusters(12, 2))
	x, whole := all(s).X, exported(t, s)
	var got, want mat.SymDense
	got.SymOuterK(1, whole)
	want.SymOuterK(1, x)
	wantEqual(t, "dot products", &got, &want)

	picked := s.Extractor.PickColumns(x, kernels.Selection("fps"), 4)
	datatest.Must(0, s.Extractor.Keep(picked))
	wantEqual(t, "selected", exported(t, s).T(), kernels.SelectRows(mat.DenseCopyOf(whole.T()), picked))
	var labels strings.Builder
	if datatest.Must(0, s.Extractor.WriteLabels(&labels)); len(picked) != 4 || strings.Count(labels.String(), "\n") != 5 || s.Extractor.ExportedWidth() != 4 {
		t.Errorf("picked %v, with the labels\n%s", picked, labels.String())
	}
	if err := s.Extractor.Keep([]int{1 << 20}); !fault.IsInput(err) {
		t.Errorf("a column beyond the last: %v", err)
	}
}

func TestTheCacheTellsFeaturesApart(t *testing.T) {
	t.Setenv(cache.DirVariable, t.TempDir())
	for i, c := range []struct {
		seed uint64
		set  string
	}{{1, "soap.cutoff=4"}, {1, "soap.cutoff=3"}, {1, "samples.pooling=sum"}, {2, "soap.cutoff=4"}, {1, "soap.cutoff=4"}} {
		s, log := source(t, datatest.Clusters(20, c.seed), c.set), &strings.Builder{}
		want := all(s).X
		s.Held = datatest.Must(s.Hold(true, progress.New(log, false)))
		wantEqual(t, c.set, s.Held, want)
		datatest.Must(0, s.Each([]int{2, 5}, func(_ int, batch *kernels.Samples) error {
			wantEqual(t, "held rows", batch.X, kernels.SelectRows(want, []int{2, 5}))
			return nil
		}))
		if isHit := strings.Contains(log.String(), "from the cache"); isHit != (i == 4) || s.HeldBytes(s.Width(), 100) != 0 {
			t.Errorf("run %d says %q", i, log)
		}
	}
}

// counting returns a column that holds its rows' numbers.
func counting(t *testing.T, n int) string {
	return datatest.Matrix(t, mat.NewDense(n, 1, floats.Span(make([]float64, n), 0, float64(n-1))))
}

func TestRowsOfAFileGoToTheirSamples(t *testing.T) {
	line := []atoms.Vec{{}, {1}, {2}}
	clusters := []datatest.Cluster{{Symbols: []string{"O", "H", "H"}, Positions: line}, {Symbols: []string{"H", "O", "O"}, Positions: line}}
	for _, c := range []struct {
		rows int
		set  string
		want []float64
	}{
		{2, "samples={}", []float64{0, 1}},
		{6, "samples={}", []float64{1.5, 3}},
		{3, "samples.pooling=sum", []float64{1, 2}},
		{6, "samples.level=atom", []float64{1, 2, 3}},
		{3, "samples.level=atom", []float64{0, 1, 2}},
	} {
		s, settings, err := open(t, clusters, "soap.centers=[H]", "input.features="+counting(t, c.rows), c.set)
		var streamed []float64
		batcher := Batcher{Extractor: datatest.Must(s, err).Extractor, Shape: s.Shape, Visit: func(batch *kernels.Samples, _ []Item) error {
			streamed = append(streamed, mat.Col(nil, 0, batch.X)...)
			return nil
		}}
		datatest.Must(0, batcher.Stream(datatest.Must(dataset.Open(settings.Input, io.MultiReader())), func(*atoms.Structure) {}))
		if got := mat.Col(nil, 0, all(s).X); !slices.Equal(got, c.want) || !slices.Equal(streamed, c.want) {
			t.Errorf("%d rows, %s: got %v, and streamed %v; want %v", c.rows, c.set, got, streamed, c.want)
		}
	}
	if _, _, err := open(t, clusters, "input.features="+counting(t, 5)); !fault.IsInput(err) || !strings.Contains(err.Error(), "one per structure (2) or one per atom (6)") {
		t.Errorf("5 rows: %v", err)
	}
}

func TestAPrecomputedKernelIsLookedUp(t *testing.T) {
	load := func(values ...float64) (*Source, error) {
		s := source(t, datatest.Clusters(2, 1), "kernel={type: precomputed, file: "+datatest.Matrix(t, mat.NewDense(2, 2, values))+"}")
		return s, s.Extractor.Load(false)
	}
	s, kernel := datatest.Must(load(3, 1, 1, 2)), kernels.Kernel{Type: kernels.Type(config.Precomputed)}
	samples := all(s)
	datatest.Must(s.Extractor.Standardise(samples, 1))
	s.Extractor.Bind(&kernel)
	wantEqual(t, "kernel", kernel.Gram(samples), mat.NewDense(2, 2, []float64{3, 1, 1, 2}))
	if _, err := load(3, 1, 0, 2); !fault.IsInput(err) {
		t.Errorf("a kernel that is not symmetric: %v", err)
	}
}

func TestRoundingIsNoDifference(t *testing.T) {
	for shift, want := range map[float64]error{0: kpcovr.ErrSameSamples, 0.01: nil} {
		var clusters []datatest.Cluster
		for i := range 6 {
			clusters = append(clusters, datatest.Clusters(1, 3)[0].Turned(float64(i)))
			clusters[i].Positions[1][2] += shift * float64(i%2)
		}
		s := source(t, clusters)
		if _, err := s.Extractor.Standardise(all(s), s.MostCentres([]int{0})); !errors.Is(err, want) {
			t.Errorf("turned copies with an atom moved by %g Å: got %v, want %v", shift, err, want)
		}
	}
}

func TestSpacingIsTheMedianDistanceToTheNearestNeighbour(t *testing.T) {
	var dimers []datatest.Cluster
	for _, length := range []float64{1, 4, 2.5, 9, 2} {
		dimers = append(dimers, datatest.Cluster{Symbols: []string{"H", "H"}, Positions: []atoms.Vec{{}, {length}}})
	}
	catalogue := source(t, dimers).Catalogue
	datatest.Near(t, "of some", datatest.Must(Spacing(catalogue, []int{0, 1, 3, 4})), 2, 1e-12)
	datatest.Near(t, "without neighbours", datatest.Must(Spacing(catalogue, []int{3})), 0, 0)
}
