"""The Python package gives the command's own numbers, from Atoms and from paths."""

import csv
import gc
import json
import re
import subprocess
from pathlib import Path

import ase.io
import numpy as np
import pytest
from ase.build import bulk, molecule
from ase.calculators.emt import EMT
from browsing import chromium, watched_page

import soapmap
from soapmap._structures import as_files

ROOT = Path(__file__).resolve().parent.parent
CARBON = ROOT / "examples/carbon/structures.xyz"
TARGET = "energy_per_atom"

pytestmark = [
    pytest.mark.usefixtures("this_build"),
    pytest.mark.filterwarnings("ignore::soapmap.SoapmapWarning"),
]


@pytest.fixture(scope="module")
def frames():
    return ase.io.read(CARBON, ":")


@pytest.fixture(scope="module")
def fitted(frames):
    return soapmap.fit(frames, TARGET, annotations=["formula"])


def copper(count):
    for seed in range(count):
        atoms = bulk("Cu", cubic=True)
        atoms.rattle(0.1, seed=seed)
        atoms.calc = EMT()
        atoms.get_potential_energy()
        yield atoms


def test_atoms_and_paths_give_the_same_features(frames):
    settings = {"soap": {"n_max": np.int64(3), "l_max": 2}}
    features, labels = soapmap.featurize(CARBON, labels=True, **settings)
    assert features.shape == (len(frames), 3 * 3 * 3) == (len(frames), len(labels))
    np.testing.assert_array_equal(soapmap.featurize(iter(frames), **settings), features)
    per_atom = soapmap.featurize(frames[0], samples={"level": "atom"}, threads=1, **settings)
    np.testing.assert_allclose(per_atom.mean(axis=0), features[0], atol=1e-14)


def test_atoms_keep_every_digit():
    water = molecule("H2O")
    turned = water.copy()
    turned.rotate(37, (1, 2, 3))
    features = soapmap.featurize([water, turned])
    np.testing.assert_allclose(features[0], features[1], atol=1e-12)


def test_properties_reach_the_command(pipeline, tmp_path):
    (atoms,) = copper(1)
    atoms.pbc = [True, False, True]
    kept = {"band gap": 0.1 + 0.2, "note": 'a "b" = c\\d', "n": 3, "ok": True, "v": [1.5, 2.5]}
    atoms.info = {**kept, "ragged": [[1], [2, 3]], "nothing": None, "nested": {"a": 1}}
    atoms.arrays["label"] = np.array(["a b", "c", "d", ""])
    atoms.get_potential_energy()
    moved = atoms.copy()
    moved.calc = atoms.calc
    moved.positions[0] += 0.1
    command = [pipeline, "inspect", "--json", *as_files([atoms, moved], tmp_path)]
    read, stale = json.loads(subprocess.check_output(command))
    assert read["properties"].items() >= {**kept, "energy": atoms.get_potential_energy()}.items()
    assert (read["pbc"], read["cell"]) == (atoms.pbc.tolist(), atoms.cell.tolist())
    assert "energies" in read["atom_properties"]
    assert "energy" not in stale["properties"]


def test_fit_equals_the_command(fitted, frames, pipeline, tmp_path):
    subprocess.run([pipeline, "map", CARBON, "--target", TARGET, "--out", tmp_path], check=True)
    with (tmp_path / "map.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert fitted.coordinates.tolist() == [[float(r["t1"]), float(r["t2"])] for r in rows]
    assert fitted.predictions[TARGET].tolist() == [float(r[f"{TARGET}_pred"]) for r in rows]
    assert fitted[TARGET].tolist() == [atoms.info[TARGET] for atoms in frames]
    assert fitted["formula"][0] == frames[0].get_chemical_formula()
    assert fitted.metrics["n_test"] == np.sum(fitted["split"] == "test")
    np.testing.assert_array_equal(soapmap.load(tmp_path).coordinates, fitted.coordinates)


def test_projecting_gives_the_map_back(fitted, frames, tmp_path):
    fitted.save_model(tmp_path)
    for model in (fitted, tmp_path, str(tmp_path / "model.npz")):
        again = soapmap.project(model, frames[:5])
        np.testing.assert_allclose(again.coordinates, fitted.coordinates[:5], atol=1e-9)
        assert again.novelty.shape == (5,)


def test_a_calculator_supplies_targets_of_atoms():
    structures = list(copper(20))
    result = soapmap.fit(structures, "energies", model={"method": "ridge"})
    assert result.coordinates.shape == (80, 0)
    assert result["atom"].tolist() == [0, 1, 2, 3] * 20
    assert result["energies"][:4].tolist() == structures[0].get_potential_energies().tolist()


def test_odd_paths_are_taken_literally(frames, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ase.io.write("-é ${x}, [1].xyz", frames[:30])
    result = soapmap.fit("-é ${x}, [1].xyz", out="my $$ out")
    assert len(result) == 30
    assert result.file("report.html") == tmp_path / "my $$ out/report.html"
    assert len(soapmap.project(result, "-é ${x}, [1].xyz")) == 30


def test_temporary_results_go_with_their_map(frames):
    result = soapmap.fit(frames[:30])
    folder = result.folder
    assert folder.exists()
    del result
    gc.collect()
    assert not folder.exists()


def test_errors_carry_the_message(fitted, frames):
    with pytest.raises(soapmap.InputError, match=r'^unknown key "soap.cutof".*"soap.cutoff"'):
        soapmap.featurize(frames, soap={"cutof": 3})
    with pytest.raises(ValueError, match=f'did you mean "{TARGET}"'):
        soapmap.fit(frames, "Energy_per_atom")
    with pytest.raises(soapmap.SoapmapError, match=r"^structures: frame 0.*\bCu\b"):
        soapmap.project(fitted, bulk("Cu"))
    with pytest.raises(soapmap.InputError, match="no structures"):
        soapmap.fit([])


def test_warnings_become_python_warnings(frames, tmp_path):
    broken = tmp_path / "broken.xyz"
    broken.write_text("3\n\nC 0 0\n")
    with pytest.warns(soapmap.SoapmapWarning) as caught:
        soapmap.featurize([CARBON, broken], input={"on_error": "skip"})
    assert any("broken.xyz" in str(warning.message) for warning in caught)


def test_show_gives_a_widget_of_the_map(fitted):
    shown = json.loads(soapmap.show(fitted).value)
    assert len(shown["structures"]) == len(fitted)


def test_the_manual_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for example in re.findall(
        r"```python\n(.*?)```", Path("docs/python.md").read_text(), re.DOTALL
    ):
        exec(example, names)
    assert names["new"].coordinates.shape == (50, 2)
    assert names["coordinates"].shape == (len(names["frames"]), 2)


def test_a_notebook_shows_a_working_report(fitted, tmp_path):
    notebook = tmp_path / "notebook.html"
    notebook.write_text(f"<!doctype html><meta charset=utf-8>{fitted._repr_html_()}", "utf-8")
    with chromium("--disable-gpu") as browser, watched_page(browser, notebook) as page:
        report = page.frame_locator("iframe").locator("body[data-ready]")
        assert TARGET in report.inner_text()
