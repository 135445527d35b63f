package structio_test

import (
	"fmt"
	"strings"
	"testing"

	"soapmap/internal/structio"
)

// outcarOf and vasprunOf record a run of one carbon atom, whose step i has the energy -i.
func outcarOf(steps int) string {
	text := " vasp.6.4.2\n executed on LinuxIFC\n POTCAR:   PAW_PBE C 08Apr2002\n number of dos NEDOS = 301 number of ions NIONS = 1\n ions per type = 1\n"
	for i := 1; i <= steps; i++ {
		text += " direct lattice vectors\n 4 0 0 .25 0 0\n 0 4 0 0 .25 0\n 0 0 4 0 0 .25\n POSITION   TOTAL-FORCE (eV/Angst)\n ---\n 0 0 0 0 0 0\n"
		text += fmt.Sprintf(" energy  without entropy= -%[1]d.0  energy(sigma->0) = -%[1]d.0\n", i)
	}
	return text
}

func vasprunOf(steps int) string {
	text := "<?xml version=\"1.0\"?>\n<modeling>\n<atominfo>\n<array name=\"atoms\">\n<set>\n<rc><c>C </c><c>1</c></rc>\n</set>\n</array>\n</atominfo>\n"
	for i := 1; i <= steps; i++ {
		text += "<calculation>\n<structure>\n<varray name=\"basis\">\n<v>4 0 0</v>\n<v>0 4 0</v>\n<v>0 0 4</v>\n</varray>\n" +
			"<varray name=\"positions\">\n<v>0 0 0</v>\n</varray>\n</structure>\n<energy>\n"
		for _, name := range []string{"e_fr_energy", "e_wo_entrp", "e_0_energy"} {
			text += fmt.Sprintf("<i name=%q>-%d.0</i>\n", name, i)
		}
		text += "</energy>\n</calculation>\n"
	}
	return text
}

func TestEachRunIsReadOnceFromItsRichestFile(t *testing.T) {
	const end = "</modeling>\n"
	files := map[string]string{
		"r/whole/vasprun.xml": vasprunOf(2) + end, "r/whole/OUTCAR": outcarOf(3),
		"r/zipped/vasprun.xml.gz": string(gzipped(t, []byte(vasprunOf(2)+end))), "r/zipped/OUTCAR": outcarOf(3),
		"r/killed/vasprun.xml": vasprunOf(1), "r/killed/OUTCAR": outcarOf(3),
		"r/crashed/vasprun.xml": vasprunOf(0), "r/crashed/OUTCAR": outcarOf(0),
		"r/twice/OUTCAR.1": outcarOf(1), "r/twice/OUTCAR.2": outcarOf(4), "r/twice/CONTCAR.2": carbonCell,
		"r/whole/scratch/wave.bin": "?", "r/nscf/pw.out": "\n     Program PWSCF v.7.2 starts on  1Jan2024\n",
	}
	for _, run := range []string{"whole", "zipped", "killed", "crashed"} {
		files["r/"+run+"/POSCAR"], files["r/"+run+"/INCAR"] = carbonCell, "NSW = 9\n"
	}
	inTree(t, files)
	found, notes, warned := find(t, "r", structio.Search{})
	contains(t, notes, "5 runs are read", "POSCAR (3)", "OUTCAR (2)", "CONTCAR.2", "wave.bin")
	contains(t, warned, "3 files were passed over for giving no structure: r/crashed/OUTCAR, r/crashed/vasprun.xml, r/nscf/pw.out")

	paths := strings.Fields(found)
	all, err := collect(paths, structio.Options{Frames: slice(t, "-1:"), Runs: structio.NameRuns([]string{"r"}, paths)})
	must(t, err)
	var last []string
	for _, s := range all {
		last = append(last, fmt.Sprint(s.File, " ", s.Property("run"), " ", s.Property("energy")))
	}
	equal(t, last, []string{
		"r/crashed/POSCAR crashed <nil>", "r/killed/OUTCAR killed -3", "r/twice/OUTCAR.1 twice/OUTCAR.1 -1", "r/twice/OUTCAR.2 twice/OUTCAR.2 -4",
		"r/whole/vasprun.xml whole -2", "r/zipped/vasprun.xml.gz zipped -2",
	})

	found, _, warned = find(t, "r/killed", structio.Search{Version1: true})
	equal(t, found, "r/killed/POSCAR")
	contains(t, warned, "r/killed/OUTCAR, r/killed/vasprun.xml; set it to runs")
}
