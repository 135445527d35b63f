"""What goes into the Python package comes out unchanged: properties, arrays and structures."""

import json
import pickle
import subprocess
from pathlib import Path

import ase.io
import numpy as np
import pandas as pd
import pytest
from ase import Atoms
from ase.build import bulk
from ase.calculators.singlepoint import SinglePointCalculator
from ase.constraints import FixAtoms

import soapmap

ROOT = Path(__file__).resolve().parent.parent
CARBON = ROOT / "examples/carbon/structures.xyz"
TARGET = "energy_per_atom"
QUICK = {"soap": {"cutoff": 3.5, "n_max": 3, "l_max": 3}}

pytestmark = [
    pytest.mark.usefixtures("this_build"),
    pytest.mark.filterwarnings("ignore::soapmap.SoapmapWarning"),
]

AWKWARD = {
    "Z": 1,
    "Lattice": "fcc",
    "pbc": 0.5,
    "batch": "12",
    "sample": "1e3",
    "grade": "T",
    "formula": "=A1",
    "two\nlines": ' a "b" \\ é\n',
    "whole": 2.0,
    "ok": True,
    "tags": ["a b", "c"],
    "nested": {"a": [1, "x"]},
}


@pytest.fixture(scope="module")
def frames():
    return ase.io.read(CARBON, ":60")


def dimers():
    for i in range(24):
        atoms = Atoms("CO", [[0, 0, 0], [0, 0, 1 + i / 50]], info={**AWKWARD, "Z": i + 1})
        atoms.set_array("z", atoms.positions[:, 2].astype(np.float32))
        atoms.set_array("my: charge", np.array([i, -i]) / 10)
        atoms.set_array("site", np.array(["a b", ""]))
        atoms.set_array("shielding", np.arange(18).reshape(2, 3, 3))
        yield atoms


def bare(frames):
    return [Atoms(a.numbers, a.positions, cell=a.cell, pbc=a.pbc) for a in frames]


def test_no_property_is_lost_or_retyped(recwarn):
    result = soapmap.fit(dimers(), "Z", annotations=["batch"], **QUICK)
    assert not [w for w in recwarn if "left out" in str(w.message)]
    assert result["Z"].tolist() == list(range(1, 25))
    assert result.columns["batch"][0] == "12"
    # This passes through the command and back.
    back = soapmap.read(result["file"][0], 0)[0]
    assert back.info == AWKWARD
    assert list(map(type, back.info.values())) == list(map(type, AWKWARD.values()))
    assert back.arrays["site"].tolist() == ["a b", ""]
    assert back.arrays["shielding"].tolist() == np.arange(18).reshape(2, 9).tolist()
    assert {name: result.properties[name].tolist()[0] for name in AWKWARD} == AWKWARD


@pytest.mark.parametrize("name", ["z", "my: charge"])
def test_any_array_of_atoms_can_be_the_target(name):
    result = soapmap.fit(dimers(), name, **QUICK)
    assert result[name].tolist() == [x for atoms in dimers() for x in atoms.arrays[name].tolist()]
    assert result["site"].tolist() == ["a b", ""] * 24
    assert result["Z"].tolist() == [i // 2 + 1 for i in range(48)]


def test_what_cannot_be_passed_on_is_named():
    lost = {"ragged": [[1], [2, 3]], "mixed": [1, "a"], "wave": 1j, "huge": 2**64 - 1, "no": None}
    structures = list(dimers())
    structures[3].info |= lost | {"energy": 1.0}
    structures[3].calc = SinglePointCalculator(structures[3], energy=2.0)
    with pytest.warns(soapmap.SoapmapWarning, match="left out") as caught:
        soapmap.fit(structures, **QUICK)
    (warning,) = (w for w in caught if "left out" in str(w.message))
    assert all(f'"{name}"' in str(warning.message) for name in [*lost, "energy"])
    assert warning.filename == __file__


def test_arrays_give_the_map_of_the_property(frames):
    y = np.array([atoms.info[TARGET] for atoms in frames])
    want = soapmap.fit(frames, TARGET, **QUICK)
    structures = bare(frames)
    for targets in ({"e": y}, pd.Series(y, name="e"), [{"name": "e", "values": y[:, None]}]):
        got = soapmap.fit(iter(structures), targets, **QUICK)
        np.testing.assert_array_equal(got.predictions["e"], want.predictions[TARGET])
    assert not any(atoms.info for atoms in structures)
    from_file = soapmap.fit(CARBON, list(-y), input={"frames": ":60"}, **QUICK)
    np.testing.assert_allclose(from_file.predictions["y"], -want.predictions[TARGET])
    assert set(from_file["source_file"]) == {str(CARBON)}


def test_a_missing_value_is_predicted_and_not_taken_from_the_structure(frames):
    y = [None, np.nan, *(atoms.info[TARGET] for atoms in frames[2:])]
    result = soapmap.fit(frames, pd.DataFrame({TARGET: y, "twice": np.double(y) * 2}), **QUICK)
    assert (result["split"] == "unlabelled").tolist() == [True] * 2 + [False] * 58
    np.testing.assert_allclose(result.predictions["twice"], 2 * result.predictions[TARGET])


def test_arrays_of_atoms_may_be_flat_or_nested(frames):
    nested = [atoms.arrays["atomic_energy"] for atoms in frames[:20]]
    want = soapmap.fit(frames[:20], "atomic_energy", **QUICK).predictions["atomic_energy"]
    for values in (nested, np.concatenate(nested)):
        got = soapmap.fit(bare(frames[:20]), {"e": values}, **QUICK)
        np.testing.assert_array_equal(got.predictions["e"], want)


@pytest.mark.parametrize(
    ("targets", "message"),
    [
        ({"e": range(7)}, "7 values.* 60 structures"),
        ({"e": np.ones((60, 2))}, "a name each"),
        ({"e": [1, "a"] * 30}, "one number or one label"),
        ({"e": [None] * 60}, "only missing"),
        ({"nme": "energy"}, '"name": "energy"'),
    ],
)
def test_arrays_that_do_not_fit_are_refused(frames, targets, message):
    with pytest.raises(soapmap.InputError, match=message):
        soapmap.fit(frames, targets)


@pytest.mark.parametrize("level", ["structure", "atom"])
def test_properties_line_up_with_a_subset_of_samples(frames, level, tmp_path):
    structures = [atoms.copy() for atoms in frames]
    for i, atoms in enumerate(structures):
        atoms.info = {"index": i, "split": "mine"} | ({"odd": "yes"} if i % 2 else {})
        atoms.arrays["x"] = atoms.positions[:, 0].round(6)
    ase.io.write(tmp_path / "in.xyz", structures)
    options = {"samples": {"level": level, "limit": 30}, **QUICK}
    results = [soapmap.fit(source, **options) for source in (structures, tmp_path / "in.xyz")]
    for result in (*results, soapmap.load(results[1].folder)):
        assert set(result.properties) == {"index", "split", "odd", "x", "atomic_energy"}
        table = result.to_pandas()
        assert table["index"].tolist() == result["frame"].tolist()
        assert table["odd"].tolist() == ["yes" if i % 2 else "" for i in result["frame"]]
        assert table[["t1", "t2"]].to_numpy().tolist() == result.coordinates.tolist()
        assert set(table["input_split"]) == {"mine"} != set(table["split"])
        assert ("x" in table) == (level == "atom")
        if level == "atom":
            places = zip(result["frame"], result["atom"], strict=True)
            assert table["x"].tolist() == [structures[i].arrays["x"][j] for i, j in places]


def test_read_agrees_with_ase(frames, tmp_path):
    for got, want in zip(soapmap.read(CARBON, ":60"), frames, strict=True):
        assert got == want
        assert got.info == want.info | want.calc.results
        assert got.arrays["atomic_energy"].tolist() == want.arrays["atomic_energy"].tolist()
    assert soapmap.read(CARBON, slice(5, 1, -2)) == frames[5:1:-2]
    (last,) = soapmap.read(CARBON, -1, sources=True)
    assert last == ase.io.read(last.info["source_file"], last.info["source_frame"])
    with pytest.raises(soapmap.InputError, match="no such file"):
        soapmap.read(tmp_path / "missing.xyz")


def test_results_that_were_read_serve_both_habits_of_ase(tmp_path):
    atoms = bulk("Cu", cubic=True)
    results = {"energy": -1.5, "forces": np.arange(12.0).reshape(4, 3), "stress": np.arange(6.0)}
    atoms.calc = SinglePointCalculator(atoms, **results)
    ase.io.write(tmp_path / "first.xyz", atoms)
    (read,) = soapmap.read(tmp_path / "first.xyz")
    assert read.info["energy"] == -1.5
    copies = [read, pickle.loads(pickle.dumps(read))]
    for name in ("again.xyz", "again.traj", "again.db"):
        ase.io.write(tmp_path / name, read)
        copies.append(ase.io.read(tmp_path / name))
    for copy in copies:
        assert copy.get_potential_energy() == -1.5
        assert copy.get_forces().tolist() == results["forces"].tolist()
        assert copy.get_stress().tolist() == results["stress"].tolist()


def test_read_takes_every_kind_of_file_that_the_command_does(pipeline, shared):
    files = [shared / "files", shared / "outputs"]
    options = ["--json", "--set=input.on_error=skip", "--set=input.frames=:2"]
    listed = json.loads(subprocess.check_output([pipeline, "inspect", *options, *files]))
    read = soapmap.read(files, ":2", sources=True, input={"on_error": "skip"})
    assert len(read) > 100
    for got, want in zip(read, listed, strict=True):
        assert (len(got), got.pbc.tolist()) == (want["n_atoms"], want["pbc"])
        assert got.info.keys() >= want["properties"].keys()
        assert got.arrays.keys() >= set(want["atom_properties"])


def test_select_gives_the_picks_of_the_command_as_the_users_own_atoms(frames, pipeline, tmp_path):
    command = [pipeline, "select", CARBON, "--count=5", "--set=input.frames=:60"]
    subprocess.run([*command, "--out", tmp_path], check=True)
    want = [atoms.info["source_frame"] for atoms in ase.io.read(tmp_path / "selected.xyz", ":")]
    from_file = soapmap.select(CARBON, 5, input={"frames": ":60"})
    assert from_file == [frames[i] for i in want]

    structures, token = [atoms.copy() for atoms in frames], [[1j], None]
    for atoms in structures:
        atoms.info["token"] = token
        atoms.set_constraint(FixAtoms([0]))
        atoms.calc = SinglePointCalculator(atoms, energy=atoms.info[TARGET])
    picks = soapmap.select(iter(structures), 5)
    assert [atoms.info["source_frame"] for atoms in picks] == want
    assert picks[1].info["token"] == token
    assert picks[1].constraints[0].index.tolist() == [0]
    assert picks[1].get_potential_energy() == frames[want[1]].info[TARGET]
    assert "source_frame" not in structures[want[1]].info
    assert {atoms.info["source_frame"] for atoms in soapmap.select(picks, 3)} < set(want)


def test_select_by_novelty_finds_the_stranger(frames):
    fitted = soapmap.fit(frames, TARGET, **QUICK)
    stranger = bulk("C", "fcc", a=2.4)
    (pick,) = soapmap.select([*frames[:9], stranger], 1, method="novelty", model=fitted)
    assert pick == stranger
    assert pick.info["novelty"] > 0


def test_compare_lists_each_method(frames):
    comparison = soapmap.compare(bare(frames), {"e": [a.info[TARGET] for a in frames]}, **QUICK)
    table = comparison.to_pandas()
    assert {"PCA", "KRR", "KPCovR"} <= set(comparison)
    assert table["loss_regr"].tolist() == [metrics["loss_regr"] for metrics in comparison.values()]
    alone = soapmap.fit(frames, TARGET, **QUICK).metrics["targets"][TARGET]
    assert comparison["KPCovR"]["targets"]["e"]["rmse"] == pytest.approx(alone["rmse"])
    assert "KPCovR" in repr(comparison)
