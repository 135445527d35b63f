"""The files of simulation codes, frame by frame against ASE."""

import gzip
import json

import ase.io
import numpy as np
import pytest
from ase.build import bulk, fcc111, molecule
from ase.calculators.emt import EMT
from ase.io.jsonio import encode

import soapmap

pytestmark = [
    pytest.mark.usefixtures("this_build"),
    pytest.mark.filterwarnings("ignore::soapmap.SoapmapWarning", "ignore:FHI-aims IO"),
]

RESULTS = ("energy", "forces", "stress")
# The folders of outputs/expected.csv, ASE's name of their format, and how many files it can read.
READ_BY_ASE = {
    "outcar": ("vasp-out", 6),
    "vasprun": ("vasp-xml", 6),
    "pwx": ("espresso-out", 5),
    "ase-traj": ("traj", 7),
    "ase-db": ("db", 5),
    "ase-json": ("json", 4),
}


def results_of(atoms):
    results = {**atoms.info, **atoms.arrays, **(atoms.calc.results if atoms.calc else {})}
    return {name: results[name] for name in RESULTS if results.get(name) is not None}


def assert_same_geometry(ours, theirs, tolerance):
    assert list(ours.numbers) == list(theirs.numbers)
    assert list(ours.pbc) == list(theirs.pbc)
    np.testing.assert_allclose(ours.cell.cellpar(), theirs.cell.cellpar(), atol=10 * tolerance)
    if len(ours) > 1:
        mine, reference = (a.get_distances(0, range(len(a)), mic=True) for a in (ours, theirs))
        np.testing.assert_allclose(mine, reference, atol=tolerance)


@pytest.mark.parametrize("folder", READ_BY_ASE)
def test_every_frame_has_the_results_that_ase_reads(folder, shared, read_csv, tmp_path):
    kind, least = READ_BY_ASE[folder]
    compared = 0
    for row in read_csv(shared / "outputs" / "expected.csv"):
        if row["format"] != folder:
            continue
        path = shared / "outputs" / row["file"]
        plain = tmp_path / f"{compared}{path.name.removesuffix('.gz')}"
        data = path.read_bytes()
        plain.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
        try:
            frames = ase.io.read(plain, ":", kind)
        except Exception:  # ASE gives up on some old and unfinished runs
            continue
        for ours, theirs in zip(soapmap.read(path), frames, strict=True):
            np.testing.assert_allclose(
                ours.positions, theirs.positions, atol=1e-4, err_msg=row["file"]
            )
            np.testing.assert_allclose(ours.cell, theirs.cell, atol=1e-4, err_msg=row["file"])
            for name, value in results_of(theirs).items():
                mine = np.reshape(results_of(ours)[name], np.shape(value))
                np.testing.assert_allclose(mine, value, rtol=1e-6, atol=1e-7, err_msg=row["file"])
        compared += 1
    assert compared >= least


def structures():
    alloy = bulk("Cu", "fcc", a=3.7) * (2, 2, 1)
    alloy.symbols[:3] = "PtNiPd"
    slab = fcc111("Au", (2, 2, 2), vacuum=5.0, periodic=True)
    solvent = molecule("CH3CONH2", vacuum=4.0, pbc=True)
    for atoms in (alloy, slab, solvent):
        atoms.rattle(0.02, seed=1)
    return [alloy, slab, solvent]


@pytest.mark.parametrize(
    ("kind", "options", "tolerance"),
    [
        ("proteindatabank", {}, 3e-3),
        ("gromacs", {}, 2e-2),
        ("res", {}, 1e-4),
        ("aims", {}, 1e-9),
        ("aims", {"scaled": True}, 1e-9),
        *[
            ("lammps-data", {"atom_style": s, "masses": True}, 1e-9)
            for s in ("atomic", "charge", "full")
        ],
    ],
)
def test_what_ase_writes_is_known_by_content(kind, options, tolerance, tmp_path):
    written = structures()
    paths = [tmp_path / f"unnamed{i}" for i in range(len(written))]
    for path, atoms in zip(paths, written, strict=True):
        atoms.set_cell(atoms.cell.standard_form()[0], scale_atoms=True)
        ase.io.write(path, atoms, kind, **options)
    for ours, theirs in zip(soapmap.read(paths), written, strict=True):
        assert_same_geometry(ours, theirs, tolerance)


@pytest.mark.parametrize("name", ["a.traj", "a.db", "a.json", "encoded.json"])
def test_ases_own_files_come_back_exactly(name, tmp_path):
    written = 20 * structures()  # more than the first table of a trajectory holds
    if name == "encoded.json":
        (tmp_path / name).write_text(json.dumps(json.loads(encode(written)), indent=1))
    else:
        for atoms in written[:3]:
            atoms.calc = EMT()
            atoms.get_stress()
        ase.io.write(tmp_path / name, written)
    for ours, theirs in zip(soapmap.read(tmp_path / name), written, strict=True):
        assert ours == theirs
        np.testing.assert_equal(results_of(ours), results_of(theirs))
