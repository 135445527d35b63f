"""The pages of the manual and its notebook: their commands, and what their prose says."""

import ast
import json
import os
import shutil
import sys
from pathlib import Path

import ase.io
import nbformat
import numpy as np
import pandas as pd
import pytest
import spglib
import transcripts
from ase.neighborlist import neighbor_list
from browsing import chromium, watched_page

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
DIAMOND = 227  # the number of its space group

pytestmark = pytest.mark.filterwarnings("ignore:Set OLD_ERROR_HANDLING")  # from spglib


@pytest.fixture
def follow(pipeline, tmp_path, monkeypatch):
    """Follows a page in what looks like the root of the repository, and returns its `out`."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    for program in (Path(sys.executable), pipeline):
        monkeypatch.setenv("PATH", str(program.parent), prepend=os.pathsep)
    monkeypatch.setenv("SOAPMAP_CACHE_SIZE", "0")

    def follow(page):
        transcripts.follow(DOCS / page, tmp_path)
        return tmp_path / "out"

    return follow


def read_map(folder):
    """map.csv, with each row's structure as ASE reads it."""
    table = pd.read_csv(folder / "map.csv")
    files = {file: ase.io.read(file, ":") for file in set(table.file)}
    structures = [files[file][frame] for file, frame in zip(table.file, table.frame, strict=True)]
    return table.assign(structure=pd.Series(structures, dtype=object))


def errors(folder, target):
    return json.loads((folder / "metrics.json").read_bytes())["targets"][target]


def share_with_bonds(crystal, count):
    return np.mean(np.bincount(neighbor_list("i", crystal, 1.85), minlength=len(crystal)) == count)


def is_diamond(crystal):
    cell = (crystal.cell[:], crystal.get_scaled_positions(), crystal.numbers)
    return spglib.get_symmetry_dataset(cell, symprec=0.05).number == DIAMOND


def is_graphite(crystal):
    """Three bonds an atom and six second neighbours at 2.46 Å, all bonds in one plane."""
    hexagonal = np.sum(np.abs(neighbor_list("d", crystal, 2.6) - 2.46) < 0.03) == 6 * len(crystal)
    flat = np.linalg.matrix_rank(neighbor_list("D", crystal, 1.85), tol=0.2) == 2
    return share_with_bonds(crystal, 3) == 1 and hexagonal and flat


def renew_screenshot(report, picture, scratch):
    with chromium("--disable-gpu") as browser, watched_page(browser, report) as page:
        page.wait_for_selector("body[data-ready]")
        page.screenshot(path=scratch)
    transcripts.save_small(scratch, picture, 1400)


def test_tutorial(follow):
    out = follow("tutorial.md")
    table = read_map(out / "tutorial")
    if transcripts.RENEW:
        picture = DOCS / "images/tutorial-report.png"
        renew_screenshot(out / "tutorial/report.html", picture, out / "page.png")

    groups = dict(list(table.groupby("group")))
    for group, bonds, least in [(1, 3, 0.9), (2, 4, 0.6), (3, 2, 0.25), (4, 2, 0.9)]:
        assert np.mean([share_with_bonds(s, bonds) for s in groups[group].structure]) > least
    assert table.t1.corr(table.energy_excess) > 0.8
    graphites = groups[1][groups[1].structure.map(is_graphite)]
    assert graphites.t1.max() < groups[1].t1.min() + 0.05 * np.ptp(groups[1].t1)
    assert is_diamond(groups[2].nsmallest(1, "t1").structure.item())
    assert not is_graphite(table.nsmallest(1, "energy_excess").structure.item())
    assert table.groupby("group").energy_excess.mean().idxmax() == 4

    promised = errors(out / "tutorial", "energy")["mae_per_atom"]
    lowest = table[table.duplicate_of.isna()].energy_excess.nsmallest(5)
    assert np.diff(lowest).max() < promised < table.energy_excess.std() / 5
    assert promised < errors(out / "larger", "energy")["mae_per_atom"] <= 1.5 * promised
    larger = read_map(out / "larger")
    error = (larger.energy - larger.energy_pred).abs() / larger.structure.map(len)
    assert error.corr(larger.novelty, method="spearman") > 0.25
    assert (out / "again/map.csv").read_bytes() == (out / "tutorial/map.csv").read_bytes()


def test_the_quick_start_shows_a_finding(run, tmp_path):
    config = ROOT / "examples/carbon/config.yaml"
    run("pipeline", "run", config, "--out", tmp_path, "--set", "output.write=[findings]")
    findings = json.loads((tmp_path / "findings.json").read_bytes())
    assert sum(bool(group["conditions"]) for group in findings["groups"]) >= 2
    assert findings["drivers"]["energy_per_atom"][-1]["r2"] > 0.6


def test_the_model_file_computes_what_saved_maps_says(run, tmp_path):
    file = ROOT / "examples/carbon/structures.xyz"
    crystals = ase.io.read(file, ":")
    x = np.array([[share_with_bonds(c, 3), c.get_volume() / len(c)] for c in crystals])
    np.save(tmp_path / "x.npy", x)
    settings = [f"--set=input.features={tmp_path / 'x.npy'}", "--set=output.write=[map, model]"]
    run("pipeline", "map", file, "--target", "energy", "--out", tmp_path / "out", *settings)

    saved = np.load(tmp_path / "out/model.npz")
    header = json.loads(saved["header"].item())
    embedding = header["model"]["embedding"]
    scaled = (x - saved["model.embedding.scaling.mean"]) * embedding["scaling"]["factor"]
    squares = ((scaled[:, None] - saved["model.embedding.landmarks.x"]) ** 2).sum(axis=2)
    rows = np.expm1(-embedding["kernel"]["gamma"] * squares)
    *axes, y = ((rows - saved["model.embedding.mean"]) @ saved["model.weights"]).T
    value = y * saved["model.targets.unit"] + saved["model.targets.mean"]
    steps = [step["kind"] for step in header["prediction"]["targets"][0]["steps"]]
    assert (saved["format_version"], steps) == (2, ["per_centre", "baseline"])
    total = (value + saved["prediction.targets.0.steps.1.numbers"][1]) * list(map(len, crystals))

    written = pd.read_csv(tmp_path / "out/map.csv")[["t1", "t2", "energy_pred"]]
    np.testing.assert_allclose(np.column_stack([*axes, total]), written, atol=1e-6)


def run_cell(source, names):
    """Returns the value of the last line, as a notebook shows it."""
    *body, last = ast.parse(source).body
    is_shown = isinstance(last, ast.Expr)
    exec(compile(ast.Module(body if is_shown else [*body, last], []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last.value), "cell", "eval"), names) if is_shown else None


def test_notebook_finds_what_the_tutorial_does(this_build, monkeypatch):
    monkeypatch.chdir(ROOT / "examples")
    notebook = nbformat.read("tutorial.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells, names = [cell for cell in notebook.cells if cell.cell_type == "code"], {}
    assert not any(cell.outputs or cell.execution_count for cell in cells)
    shown = {cell.source: run_cell(cell.source, names) for cell in cells}

    assert "<iframe" in shown["fitted"]._repr_html_()
    tutorial = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    groups = names["fitted"].findings["groups"]
    assert f"fall into {len(groups)} groups" in tutorial
    for group in groups:
        assert group["description"] in tutorial


def test_structure_search(follow):
    out = follow("how-to/structure-search.md")
    table = read_map(out / "search")
    assert len(ase.io.read(out / "distinct.xyz", ":")) == table.duplicate_of.isna().sum()
    on_hull = table[table.hull_distance < 1e-9].structure
    assert is_diamond(min(on_hull, key=lambda crystal: crystal.get_volume() / len(crystal)))
    picks = ase.io.read(out / "diverse.xyz", ":")
    assert len(picks) == 20
    assert {Path(pick.info["source_file"]).parent.name for pick in picks} == {"small-cells"}


def test_training_set(follow):
    out = follow("how-to/training-set.md")
    outliers = json.loads((out / "first/findings.json").read_bytes())["outliers"]
    assert outliers[0]["frame"] == 57
    table = read_map(out / "clean").query("split != 'excluded'")
    error = (table.energy - table.energy_pred).abs() / table.structure.map(len)
    assert (
        error.groupby(table.structure.map(lambda s: s.info["config_type"])).mean().idxmin()
        == "bulk"
    )
    kinds = [pick.info["config_type"] for pick in ase.io.read(out / "next.xyz", ":")]
    assert kinds.count("cluster") > len(kinds) / 2


@pytest.mark.skipif(not shutil.which("lmp"), reason='needs pip install "lammps[mpi]"')
def test_trajectory(follow):
    out = follow("how-to/trajectory.md") / "md"
    sides = pd.read_csv(out / "own/map.csv").split
    assert (sides != sides.shift()).sum() <= 10
    later = pd.read_csv(out / "later/map.csv")
    early, late = later[:50], later[-50:]
    assert late.novelty.median() > 10 * early.novelty.max()
    for sizes in (later.c_energy - later.c_energy_pred, later.c_energy_high - later.c_energy_low):
        assert sizes[-50:].abs().mean() > 5 * sizes[:50].abs().mean()
    assert early.t1[0] < early.t1.mean() < late.t1.mean()
    assert all(pick.info["source_frame"] >= 50 for pick in ase.io.read(out / "next.xyz", ":"))


def test_nmr_shifts(follow, shared, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/data").symlink_to(shared / "data")
    out = follow("how-to/nmr-shifts.md")
    assert (pd.read_csv(out / "nmr/map.csv").groupby("frame").split.nunique() == 1).all()
    new = pd.read_csv(out / "new/map.csv")
    assert new.CS_total.between(new.CS_total_low, new.CS_total_high).mean() > 0.8
    annotated = [s.arrays["CS_total_pred"] for s in ase.io.read(out / "new/annotated.xyz", ":")]
    np.testing.assert_allclose(np.concatenate(annotated), new.CS_total_pred)


@pytest.mark.skipif(transcripts.RENEW, reason="numbers are not compared")
@pytest.mark.parametrize("shown", ["MAE 0.2 eV", "RMSE 0.1 eV", "MAE 0.1", "… 7 …"])
def test_a_page_that_differs_from_the_output_fails(shown):
    assert transcripts.as_printed("MAE  0.102 …", ["read", "MAE 0.1 eV"]) == "MAE  0.1 …"
    with pytest.raises(AssertionError):
        transcripts.as_printed(shown, ["read", "MAE 0.1 eV"])
