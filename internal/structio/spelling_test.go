package structio_test

import (
	"testing"

	"soapmap/internal/structio"
)

func rewritten(t *testing.T, comment string, replaced map[string]any) string {
	t.Helper()
	s := first(t, "a.xyz", "1\n"+comment+"\nH 0 0 0\n")
	for name, value := range replaced {
		s.SetProperty(name, value)
	}
	return string(structio.AppendXYZ(nil, s))
}

func TestValuesAreWrittenAsTheyWereSpelt(t *testing.T) {
	for _, pair := range []string{
		`uid=0042`, `uid=1.50`, `pdb=1d66`, `id=007`, `big=123456789012345678901`, `ok=TRUE`, `lattice=fcc`, `properties=some`,
		`polar="_JSON [[1.5, 0.5], [0.25, 2.5]]"`, `matrix=[[1, 2], [3, 4]]`, `old={1 2}`, `note='say "no"'`, `path="a\\b \"c\""`,
	} {
		contains(t, rewritten(t, `Properties=species:S:1:pos:R:3 `+pair+` pbc="F F F"`, nil), " "+pair+" pbc=")
	}
}

func TestSpellingGivesWayWhereItWouldMislead(t *testing.T) {
	contains(t, rewritten(t, `pdb=1d66 x=1`, map[string]any{"pdb": 2.5}), " pdb=2.5 ")
	contains(t, rewritten(t, `x=0042 x=7`, nil), " x=7 ")
	contains(t, rewritten(t, `name=it's smiles=[NH4+]C`, nil), ` name="it's" smiles="[NH4+]C" `)
	contains(t, rewritten(t, `stress=[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]`, nil), ` stress="1.0 6.0 5.0 6.0 2.0 4.0 5.0 4.0 3.0" `)
}
