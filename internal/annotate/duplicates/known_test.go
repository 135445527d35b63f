package duplicates

import (
	"reflect"
	"slices"
	"testing"

	"soapmap/internal/atoms"
)

func signDimers(lengths ...float64) (signatures []Signature) {
	var signer Signer
	for _, d := range lengths {
		signatures = append(signatures, signer.Sign(&atoms.Structure{Elements: []atoms.Element{6, 8}, Positions: []atoms.Vec{{}, {d, 0, 0}}}))
	}
	return signatures
}

func TestCopiesAreStricterThanMatches(t *testing.T) {
	known, pool := signDimers(1.5, 1.1, 1.3), signDimers(1.301, 1.31, 1.4, 1.1, 1.4005)
	for name, c := range map[string][2][]bool{
		"matches":       {Among(known, pool, Signature.Matches), {true, true, false, true, false}},
		"copies":        {Among(known, pool, Signature.IsCopy), {true, false, false, true, false}},
		"among its own": {Copies(pool), {false, false, false, false, true}},
	} {
		if !slices.Equal(c[0], c[1]) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

func TestStoredSignaturesComeBack(t *testing.T) {
	signatures := append(signDimers(1.1, 6.5), Signature{}, Signature{kind: 1 << 63, sizes: []uint16{65535, 1, 2, 65535, 4, 5}, leeway: 65535})
	var words []int
	for _, s := range signatures {
		words = s.AppendWords(words)
	}
	if got, err := FromWords(words); err != nil || !reflect.DeepEqual(got, signatures) {
		t.Errorf("got %v, %v, want %v", got, err, signatures)
	}
	for _, cut := range [][]int{words[:1], words[:len(words)-1]} {
		if _, err := FromWords(cut); err == nil {
			t.Errorf("%d of %d words are taken for whole", len(cut), len(words))
		}
	}
}
