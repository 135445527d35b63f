package structio_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"soapmap/internal/atoms"
	"soapmap/internal/structio"
	"soapmap/internal/structio/parse"
)

// outputText returns a sample of testdata/outputs, with each pair of texts replaced.
func outputText(t testing.TB, name string, pairs ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "outputs", name))
	must(t, err)
	text := string(data)
	for i := 0; i < len(pairs); i += 2 {
		contains(t, text, pairs[i])
		text = strings.ReplaceAll(text, pairs[i], pairs[i+1])
	}
	return text
}

func output(t *testing.T, name string, pairs ...string) []*atoms.Structure {
	t.Helper()
	all, err := readText(t, name, outputText(t, name, pairs...), structio.Options{})
	must(t, err)
	return all
}

func valuesOf(all []*atoms.Structure, name string) (values []any) {
	for _, s := range all {
		values = append(values, s.Property(name))
	}
	return values
}

func perAtom(s *atoms.Structure, name string) any {
	if p := s.AtomProperty(name); p != nil {
		return p.Values
	}
	return nil
}

func TestOUTCAR(t *testing.T) {
	all := output(t, "OUTCAR")
	equal(t, valuesOf(all, "energy"), []any{-8.125, -8.625})
	equal(t, valuesOf(all, "free_energy"), []any{-8.25, -8.75})
	equal(t, valuesOf(all, "magmom"), []any{1.25, 1.5})
	equal(t, all[0].Formula(), "HZr")
	near(t, all[1].Cell.Vectors[:], atoms.Vec{4, 0, 0}, atoms.Vec{-10, -10, 0}, atoms.Vec{0, 0, 100})
	stress, _ := all[0].Property("stress").([]float64)
	near(t, []atoms.Vec{atoms.Vec(stress), atoms.Vec(stress[3:])}, atoms.Vec{-1, 0, 0}, atoms.Vec{0, 0, 0.1})
	equal(t, perAtom(all[0], "forces"), []float64{0, 0, 0.5, 0, 0, -0.5})
	equal(t, []any{perAtom(all[0], "magmoms"), perAtom(all[1], "magmoms")}, []any{nil, []float64{1.25, 0.125}})

	t.Run("counts on two lines", func(t *testing.T) {
		equal(t, output(t, "OUTCAR", "1   1\n", "1\n   1\n")[0].Formula(), "HZr")
	})
	t.Run("no table of forces", func(t *testing.T) {
		all := output(t, "OUTCAR", "TOTAL-FORCE", "")
		equal(t, valuesOf(all, "energy"), []any{-8.125})
		contains(t, warnings(all[0]), "NWRITE")
	})
	t.Run("a force field's steps", func(t *testing.T) {
		const predicted = " POSITION TOTAL-FORCE (ML)\n ---\n 0 0 0 0 0 0\n 0 0 Z 0 0 0\n ML energy  without entropy= -9.0  ML energy(sigma->0) = -9.0\n"
		const next = "--------- Iteration    2(   1)"
		all := output(t, "OUTCAR", next, strings.Replace(predicted, "Z", "1.95", 1)+strings.Replace(predicted, "Z", "1.9", 1)+next)
		equal(t, valuesOf(all, "energy"), []any{-8.125, nil, -8.625})
		equal(t, valuesOf(all, "ml_energy"), []any{nil, -9.0, nil})
	})
}

func TestVasprun(t *testing.T) {
	for name, pairs := range map[string][]string{"as written": nil, "on one line": {"\n", ""}, "a line for each tag": {">", ">\n"}} {
		t.Run(name, func(t *testing.T) {
			all := output(t, "vasprun.xml", pairs...)
			equal(t, valuesOf(all, "energy"), []any{-8.125, -8.625})
			equal(t, all[1].Formula(), "HZr")
			near(t, all[1].Positions, atoms.Vec{}, atoms.Vec{0, 0, 1.9})
			equal(t, perAtom(all[0], "forces"), []float64{0, 0, 0.5, 0, 0, -0.5})
		})
	}
	t.Run("under pressure", func(t *testing.T) { // PV is 2 eV
		s := output(t, "vasprun.xml", `"PSTRESS"> 0.0`, `"PSTRESS"> 16.02176634`, " -8.25000000", " -5.25000000")[0]
		equal(t, []any{s.Property("energy"), s.Property("enthalpy")}, []any{-7.125, -5.25})
	})
	t.Run("no iterations", func(t *testing.T) {
		equal(t, valuesOf(output(t, "vasprun.xml", "<scstep>", "<dos>", "</scstep>", "</dos>"), "energy"), []any{-8.125, -8.625})
	})
}

func TestPWOutput(t *testing.T) {
	const rydberg = 13.605693122994
	all := output(t, "relax.pwo")
	energies := func(all []*atoms.Structure) (v atoms.Vec) {
		for i, s := range all {
			v[i], _ = s.Property("energy").(float64)
		}
		return v.Scale(1 / rydberg)
	}
	forces, _ := perAtom(all[0], "forces").([]float64)
	near(t, []atoms.Vec{energies(all), atoms.Vec(forces)}, atoms.Vec{-10, -11}, atoms.Vec{0, 0, 0.2571103})
	equal(t, all[1].Formula(), "CFe")
	equal(t, valuesOf(all, "magmom"), []any{2.0, nil})
	near(t, []atoms.Vec{all[0].Cell.Vectors[2], all[0].Positions[1]}, atoms.Vec{0, 0, 20 * atoms.Bohr}, atoms.Vec{0, 0, 4 * atoms.Bohr})
	for unit, z := range map[string]float64{"(crystal)": 2, "(angstrom)": 0.2, "(bohr)": 0.2 * atoms.Bohr, "(alat)": 2 * atoms.Bohr, "": 2 * atoms.Bohr} {
		near(t, output(t, "relax.pwo", "(crystal)", unit)[1].Positions[1:], atoms.Vec{0, 0, z})
	}
	for unit, a := range map[string]float64{"(bohr)": 5 * atoms.Bohr, "(alat)": 50 * atoms.Bohr, "(alat=  2.00000000)": 10 * atoms.Bohr} {
		near(t, output(t, "relax.pwo", "(angstrom)", unit)[1].Cell.Vectors[:1], atoms.Vec{a, 0, 0})
	}
	hybrid := output(t, "relax.pwo", "   JOB", "!!   total energy = -12.00000000 Ry\n   JOB")
	near(t, []atoms.Vec{energies(hybrid)}, atoms.Vec{-10, -12})
}

func TestWarningsOfRuns(t *testing.T) {
	for _, c := range []struct{ name, old, changed, want string }{
		{"OUTCAR", "-0.2000000E-04", "-0.2000000E-02", "did not converge"},
		{"OUTCAR", "because EDIFF is reached ---------\n POS", "EDIFF was not reached (unconverged) ---\n POS", "did not converge"},
		{"OUTCAR", "-0.001000", "*********", "forces are left out"},
		{"vasprun.xml", "-7.74999000", "-7.70000000", "did not converge"},
		{"vasprun.xml", "<parameters>", `<parameters><i name="NSW">2</i><i name="IBRION">2</i><i name="EDIFFG">0.1</i>`, "used up its steps"},
		{"relax.pwo", "0.00000004", "0.00040000", "did not converge"},
		{"relax.pwo", "   JOB", "The maximum number of steps has been reached.\n   JOB", "used up its steps"},
		{"relax.pwo", "   JOB", "Maximum CPU time exceeded\n   JOB", "unfinished"},
	} {
		for _, s := range output(t, c.name) {
			equal(t, warnings(s), "")
		}
		all := output(t, c.name, c.old, c.changed)
		equal(t, warnings(all[0]), "")
		contains(t, warnings(all[1]), c.want)
	}
	contains(t, warnings(output(t, "OUTCAR", "NSW    =      9", "NSW    =      2", "reached required", "")[1]), "used up its steps")
}

// Wherever a run is killed, it gives the first steps of the whole run and a
// warning, or the error that it has no step.
func TestKilledRuns(t *testing.T) {
	for name, end := range map[string]string{"OUTCAR": " General", "vasprun.xml": "</modeling", "relax.pwo": "JOB"} {
		whole, text := output(t, name), outputText(t, name)
		counts := map[int]bool{}
		for size := 120; size < strings.Index(text, end); size++ {
			all, err := fromStdin([]byte(text[:size]), structio.Options{})
			if counts[len(all)] = true; len(all) == 0 && errors.Is(err, parse.ErrNoStep) {
				continue
			} else if err != nil {
				t.Fatalf("%s cut after %q: %v", name, text[size-20:size], err)
			}
			equal(t, valuesOf(all, "energy"), valuesOf(whole[:len(all)], "energy"))
			equal(t, all[len(all)-1].Positions, whole[len(all)-1].Positions)
			contains(t, warnings(all[len(all)-1]), "unfinished")
		}
		equal(t, len(counts), 3)

		// A job that is started again may append to the file.
		killed, _, _ := strings.Cut(text, end)
		all, err := readText(t, name, killed+"\n"+text, structio.Options{})
		must(t, err)
		equal(t, len(all), 4)
		contains(t, warnings(all[1]), "unfinished")
		equal(t, warnings(all[3]), "")
	}
}
