package structio

import (
	"soapmap/internal/structio/aims"
	"soapmap/internal/structio/ase"
	"soapmap/internal/structio/chemiscope"
	"soapmap/internal/structio/cif"
	"soapmap/internal/structio/deepmd"
	"soapmap/internal/structio/gro"
	"soapmap/internal/structio/handover"
	"soapmap/internal/structio/lammps"
	"soapmap/internal/structio/lammpsdata"
	"soapmap/internal/structio/mol2"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/pdb"
	"soapmap/internal/structio/pwx"
	"soapmap/internal/structio/pymatgen"
	"soapmap/internal/structio/sdf"
	"soapmap/internal/structio/shelx"
	"soapmap/internal/structio/vasp"
	"soapmap/internal/structio/vaspout"
	"soapmap/internal/structio/vaspxml"
	"soapmap/internal/structio/xyz"
)

// format is an entry of the registry. A new format takes a package with a
// Recognize and a Read, an entry in formats, and a row in docs/formats.md.
type format struct {
	id    string // for code
	title string // for messages; empty for a format that users never meet

	// endings and words are in lower case. Words mark the format anywhere in a
	// name, as in POSCAR_relaxed.
	endings, words []string
	// endingSuffices marks a format whose endings no other kind of file has. In
	// a folder, such a file is taken unseen, so that a damaged one is an error.
	endingSuffices bool
	// inFirstRelease marks the formats that a folder has always been searched for.
	inFirstRelease bool

	// recognize peeks at the start of a file.
	recognize func(*parse.Source) bool
	// confirm, if set, tells files with structures from others that recognize
	// accepts, such as metrics.json.
	confirm func(*parse.Source) bool
	// recognizeFolder is set instead for a format whose inputs are folders. Its
	// read gets a source without lines.
	recognizeFolder func(dir string) bool

	read func(*parse.Source) error
}

// formats are in the order in which their content is looked for: JSON may be
// one very long line, and the title of a POSCAR may look like anything. So that
// a pipe can be followed, none up to the LAMMPS dump peeks beyond the first
// frame of another.
var formats = []*format{
	{id: "handover", endings: []string{".frames"}, recognize: handover.Recognize, read: handover.Read},
	{id: "ase-traj", title: "ASE trajectories", endings: []string{".traj"}, recognize: ase.RecognizeTrajectory, read: ase.ReadTrajectory},
	{
		id: "ase-db", title: "ASE databases", endings: []string{".db"},
		recognize: ase.RecognizeDatabase, confirm: ase.HasSystems, read: ase.ReadDatabase,
	},
	{
		id: "pymatgen-json", title: "pymatgen JSON", endings: []string{".json", ".jsonl"},
		recognize: unlessChemiscope(pymatgen.Recognize), confirm: pymatgen.HasSites, read: pymatgen.Read,
	},
	{id: "ase-json", title: "ASE JSON", endings: []string{".json"}, recognize: unlessChemiscope(ase.RecognizeJSON), read: ase.ReadJSON},
	{
		id: "chemiscope", title: "chemiscope JSON", endings: []string{".json"}, inFirstRelease: true,
		recognize: isJSON, confirm: isChemiscope, read: chemiscope.Read,
	},
	{id: "vasprun", title: "vasprun.xml", words: []string{"vasprun"}, recognize: vaspxml.Recognize, read: vaspxml.Read},
	{
		id: "poscar", title: "POSCAR and XDATCAR", endings: []string{".vasp", ".poscar", ".contcar", ".xdatcar"},
		words: []string{"poscar", "contcar", "xdatcar"}, endingSuffices: true, inFirstRelease: true,
		recognize: vasp.Recognize, read: vasp.Read,
	},
	{id: "gro", title: "GROMACS .gro", endings: []string{".gro"}, recognize: gro.Recognize, read: gro.Read},
	{id: "sdf", title: "SDF", endings: []string{".sdf", ".sd", ".mol"}, recognize: sdf.Recognize, read: sdf.Read},
	{id: "lammps-data", title: "LAMMPS data", endings: []string{".data", ".lmp"}, recognize: lammpsdata.Recognize, read: lammpsdata.Read},
	{
		id: "xyz", title: "XYZ", endings: []string{".xyz", ".extxyz", ".exyz"}, endingSuffices: true, inFirstRelease: true,
		recognize: isXYZ, read: xyz.Read,
	},
	{
		id: "lammps-dump", title: "LAMMPS text dumps", endings: []string{".lammpstrj", ".lammpsdump", ".dump"},
		words: []string{"dump"}, endingSuffices: true, inFirstRelease: true,
		recognize: startsWith("item:"), read: lammps.Read,
	},
	{
		id: "cif", title: "CIF", endings: []string{".cif", ".mcif", ".mmcif"}, endingSuffices: true, inFirstRelease: true,
		recognize: startsWith("data_", "global_", "loop_", "_"), read: cif.Read,
	},
	{id: "outcar", title: "OUTCAR", endings: []string{".outcar"}, words: []string{"outcar"}, recognize: vaspout.Recognize, read: vaspout.Read},
	{id: "pwx", title: "pw.x output", endings: []string{".pwo"}, recognize: pwx.Recognize, read: pwx.Read},
	{id: "res", title: "SHELX and AIRSS .res", endings: []string{".res", ".ins"}, recognize: shelx.Recognize, read: shelx.Read},
	{id: "pdb", title: "PDB", endings: []string{".pdb", ".ent"}, recognize: pdb.Recognize, read: pdb.Read},
	{id: "mol2", title: "mol2", endings: []string{".mol2"}, recognize: mol2.Recognize, read: mol2.Read},
	{id: "aims", title: "FHI-aims geometry.in", words: []string{"geometry.in"}, recognize: aims.Recognize, read: aims.Read},
	{id: "deepmd", title: "DeePMD folders", recognizeFolder: deepmd.Recognize, read: deepmd.Read},
}
