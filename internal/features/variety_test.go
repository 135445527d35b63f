package features

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/dataset"
	"soapmap/internal/dataset/datatest"
	"soapmap/internal/kernels"
	"soapmap/internal/soap"
)

func varied(plain *Source, train int) *Source {
	s := *plain
	s.Extractor = datatest.Must(plain.WithVariety(dataset.Range(0, train), 0.1, 0))
	return &s
}

// scattered returns one structure of some clusters, out of each other's sight.
func scattered(clusters []datatest.Cluster) (whole datatest.Cluster) {
	for i, c := range clusters {
		whole.Symbols = append(whole.Symbols, c.Symbols...)
		for _, p := range c.Positions {
			whole.Positions = append(whole.Positions, p.Add(atoms.Vec{float64(i % 25), float64(i / 25)}.Scale(30)))
		}
	}
	return whole
}

func TestVarietyIsTheMeanOfTheCentresProducts(t *testing.T) {
	clusters := datatest.Clusters(600, 3)
	clusters = append(clusters[:60:60], scattered(clusters[:200]), clusters[70], scattered(clusters), clusters[71])
	if len(clusters[62].Symbols) <= soap.LargeStructure {
		t.Fatal("no structure is large")
	}
	plain, ofAtoms := source(t, clusters), source(t, clusters, "samples.level=atom")
	s := varied(plain, 40)
	v, x := s.Extractor.Recipe.Variety, all(ofAtoms).X
	axes := mat.NewDense(len(v.Partners), plain.Width(), v.Axes)
	ofCentres, want := mat.NewDense(len(ofAtoms.Samples), s.Width(), nil), mat.NewDense(len(clusters), s.Width(), nil)
	for i, centre := range ofAtoms.Samples {
		var z mat.VecDense
		z.MulVec(axes, mat.NewVecDense(plain.Width(), floats.SubTo(make([]float64, plain.Width()), x.RawRowView(i), v.Mean)))
		row := slices.Clone(x.RawRowView(i))
		for a, partners := range v.Partners {
			for b := a; b < a+partners; b++ {
				row = append(row, z.AtVec(a)*z.AtVec(b))
			}
		}
		ofCentres.SetRow(i, row)
		floats.AddScaled(want.RawRowView(centre.Structure), 1/float64(len(clusters[centre.Structure].Symbols)), row)
	}
	wantEqual(t, "structures", all(s).X, want)
	ofAtoms.Extractor = s.Extractor
	wantEqual(t, "centres", all(ofAtoms).X, ofCentres)

	train := kernels.RowRange(want, 0, 40)
	datatest.Near(t, "the weight", spreadOf(train, plain.Width(), s.Width())/spreadOf(train, 0, plain.Width()), 0.1, 1e-9)
	if columns := s.Extractor.Columns(); s.Width() != plain.Width()*(plain.Width()+3)/2 || columns[plain.Extractor.ExportedWidth()+1].Label != "variety_0_1" {
		t.Errorf("%d columns became %d", plain.Width(), s.Width())
	}
}

func TestVarietyLeavesSOAPAsItIsForNewPairsOfElements(t *testing.T) {
	clusters := datatest.Clusters(30, 4)
	clusters[0].Symbols = slices.Repeat([]string{"N"}, len(clusters[0].Symbols))
	plain := source(t, clusters, "samples.pooling=sum")
	s := varied(plain, 30)
	clusters[1].Symbols[1] = "N"
	other := source(t, clusters, "samples.pooling=sum")
	plain.Catalogue, s.Catalogue = other.Catalogue, other.Catalogue
	want := all(plain).X
	if want.At(1, plain.Width()-1) == 0 {
		t.Fatal("no pair is new")
	}
	wantEqual(t, "SOAP", all(s).X.Slice(0, 30, 0, plain.Width()), want)
}

func TestCopiesHaveNoVariety(t *testing.T) {
	one := datatest.Clusters(1, 5)[0]
	if plain := source(t, []datatest.Cluster{one, one, one}); varied(plain, 3).Width() != plain.Width() {
		t.Error("columns were added")
	}
}

func TestAVarietyThatDoesNotFitIsRefused(t *testing.T) {
	recipe := varied(source(t, datatest.Clusters(10, 6)), 10).Extractor.Recipe
	recipe.Variety.Partners[1] = len(recipe.Variety.Partners)
	if _, err := newSOAP(recipe); !fault.IsInput(err) {
		t.Errorf("got %v", err)
	}
}

func TestTheLargestPairsAreKept(t *testing.T) {
	if got := largestPairs([]float64{8, 4, 1, 0.1}, 5); !slices.Equal(got, []int{3, 2, 0, 0}) {
		t.Errorf("got %v", got)
	}
}
