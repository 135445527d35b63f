"""The paper's configs, and a saved map of its carbon data."""

import csv
import gzip
import io
import sys
from pathlib import Path

import ase.io
import numpy as np
import pytest
import yaml
from ase.build import bulk

ROOT = Path(__file__).parent.parent
CONFIGS = ROOT / "configs" / "paper"
QUICK_ROWS = ["carbon", "arginine", "azaphenacenes"]


@pytest.fixture(autouse=True)
def _data(shared, monkeypatch):
    monkeypatch.setenv("SOAPMAP_DATA", str(shared / "data"))


def test_quick_rows_meet_their_bounds(run):
    table = run(sys.executable, ROOT / "scripts" / "paper_table.py", "--rows", *QUICK_ROWS)
    assert table.count("| yes |") == len(QUICK_ROWS)


@pytest.mark.parametrize("config", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.stem)
def test_config_runs_on_a_few_frames(run, read_csv, tmp_path, config):
    settings = ["--set=input.frames=::25", "--set=output.write=[map]"]
    run("pipeline", "run", config, "--out", tmp_path, *settings)
    rows = read_csv(tmp_path / "map.csv")
    assert {row["split"] for row in rows} == {"train", "test"}
    for column in rows[0].keys() - {"atom"}:
        assert any(row[column] for row in rows), f"{column} is empty"


def test_saved_map_predicts_unseen_carbon_and_finds_fcc_novel(run, shared, tmp_path):
    data = shared / "data" / "carbon.xyz.gz"
    settings = ["input.frames=0::2", "split.test_fraction=0", "output.write=[model]"]
    run(
        "pipeline",
        "run",
        CONFIGS / "carbon.yaml",
        "--out",
        tmp_path,
        *(f"--set={s}" for s in settings),
    )

    def project(crystals, column):
        ase.io.write(tmp_path / "new.xyz", crystals)
        printed = run("pipeline", "project", tmp_path / "model.npz", tmp_path / "new.xyz")
        return np.array([float(row[column]) for row in csv.DictReader(io.StringIO(printed))])

    with gzip.open(data, "rt") as file:
        unseen = ase.io.read(io.StringIO(file.read()), "1::2", "extxyz")
    truth = np.array([crystal.info.pop("energy_per_atom") for crystal in unseen])
    errors = project(unseen, "energy_per_atom_pred") - truth
    assert 1 - np.mean(errors**2) / truth.var() >= 0.97

    # From as dense as diamond to the lattice constant that DFT gives for fcc carbon.
    fcc = [bulk("C", "fcc", a=a) for a in (2.83, 3.1)]
    assert project(fcc, "novelty").min() > np.quantile(project(unseen, "novelty"), 0.99)


@pytest.mark.parametrize("config", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.stem)
def test_config_keeps_the_papers_protocol(config):
    settings = yaml.safe_load(config.read_bytes())
    assert settings["model"]["predictor"] == "map"
    assert "alpha" not in settings["model"]
    assert settings["split"]["group"] == "none"
    for target in settings["targets"]:
        assert (target["extensive"], target["baseline"]) == (False, "none")
