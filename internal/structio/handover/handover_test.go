package handover

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

func awkward() *atoms.Structure {
	return &atoms.Structure{
		File: "f", Elements: []atoms.Element{6, 8}, Positions: []atoms.Vec{{0, 0.1, 1e-300}, {1, 2, math.Pi}},
		Cell: atoms.Cell{Vectors: [3]atoms.Vec{{5, 1, 0}, {0, 6, 0}}, Periodic: [3]bool{true, true, false}},
		Properties: []atoms.Property{
			{Name: "Lattice", Value: "12"}, {Name: "pbc", Value: 2.0}, {Name: "", Value: true}, {Name: "a=\n", Value: int64(math.MinInt64)},
			{Name: "one", Value: []float64{math.Inf(1)}}, {Name: "tags", Value: []string{"a b", "", "é\r\n"}},
		},
		AtomProperties: []atoms.AtomProperty{
			{Name: "a: b", Width: 1, Values: []string{"x y", ""}}, {Name: "pos", Width: 2, Values: []bool{true, false, false, true}},
		},
	}
}

func readAll(data []byte) (found []*atoms.Structure, err error) {
	var last error
	err = Read(&parse.Source{
		Lines: textio.NewLines(bytes.NewReader(data)), Name: "f", Wanted: func(int) bool { return true },
		Sink: func(s *atoms.Structure, err error) bool {
			found, last = append(found, s), err
			return err == nil
		},
	})
	if err == nil {
		err = last
	}
	return found, err
}

func TestEverythingComesBack(t *testing.T) {
	want := []*atoms.Structure{awkward(), awkward()}
	want[1].Frame = 1
	if got, err := readAll(Append(Append(nil, want[0]), want[1])); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDamageIsAnInputError(t *testing.T) {
	whole := Append(nil, awkward())
	for size := 1; size < len(whole); size++ {
		if _, err := readAll(whole[:size]); !fault.IsInput(err) {
			t.Fatalf("cut at %d: got %v", size, err)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		changed := bytes.Clone(whole)
		changed[random.IntN(len(changed))] = byte(random.Uint32())
		if _, err := readAll(changed); err != nil && !fault.IsInput(err) {
			t.Fatalf("%q: got %v", changed, err)
		}
	}
}
