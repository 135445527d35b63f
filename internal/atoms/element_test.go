package atoms

import (
	"encoding/json"
	"slices"
	"testing"
)

func TestElementsAreSymbolsInJSON(t *testing.T) {
	elements := []Element{1, 26, LastElement}
	encoded, err := json.Marshal(elements)
	if err != nil || string(encoded) != `["H","Fe","Og"]` {
		t.Fatalf("%s, %v", encoded, err)
	}
	var back []Element
	if err := json.Unmarshal(encoded, &back); err != nil || !slices.Equal(back, elements) {
		t.Errorf("%v, %v", back, err)
	}
	if json.Unmarshal([]byte(`["X"]`), &back) == nil {
		t.Error("X is no element")
	}
}
