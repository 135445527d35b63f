"""The findings of whole runs, against the paper's readings and scikit-matter's hull."""

import json
import subprocess

import numpy as np
import pytest
from ase import Atoms
from ase.io import write
from skmatter.sample_selection import DirectionalConvexHull

QUICK = ["--set", "output.write=[map, findings, model]", "--set", "soap.cutoff=4"]


@pytest.fixture
def read_map(run, read_csv, tmp_path, monkeypatch):
    """Maps a file, and returns its findings and the rows of map.csv."""
    monkeypatch.chdir(tmp_path)

    def read_map(path, target, *settings):
        flags = [word for setting in settings for word in ("--set", setting)]
        run("pipeline", "map", str(path), "--target", target, *QUICK, *flags)
        findings = json.loads((tmp_path / "out/findings.json").read_text(encoding="utf-8"))
        return findings, read_csv(tmp_path / "out/map.csv")

    return read_map


def numbers(rows, *names):
    return np.array([[float(row[name] or "nan") for name in names] for row in rows])


def test_carbon_has_named_families(read_map, shared, run, read_csv, tmp_path):
    data = shared / "data/carbon.xyz.gz"
    findings, rows = read_map(data, "energy_per_atom", "input.frames=::2")
    groups = [group for group in findings["groups"] if group["conditions"]]
    assert {"graphite-like", "diamond-like"} <= {g["description"].split(":")[0] for g in groups}
    assert sum(group["size"] for group in groups) > len(rows) / 2

    motifs, ids = read_csv(tmp_path / "out/motifs.csv"), numbers(rows, "group")[:, 0]
    for group in groups:
        holds, inside = np.full(len(rows), True), ids == group["id"]
        for condition in group["conditions"]:
            values = numbers(motifs, condition["descriptor"])[:, 0]
            holds &= condition["min"] is None or values >= condition["min"]
            holds &= condition["max"] is None or values <= condition["max"]
        assert inside.sum() == group["size"]
        assert inside[group["representative"]]
        assert inside[holds].mean() == pytest.approx(group["precision"], abs=0.15)
        assert holds[inside].mean() == pytest.approx(group["recall"], abs=0.15)

    run(
        "pipeline",
        "project",
        "out/model.npz",
        str(data),
        "--set",
        "input.frames=::2",
        "--out",
        "new",
    )
    assert [row["group"] for row in read_csv(tmp_path / "new/map.csv")] == [
        r["group"] for r in rows
    ]


@pytest.mark.parametrize(
    ("name", "step", "driver", "sign"),
    [("arginine", 5, "cis_amide", 1), ("azaphenacenes", 1, "hbond", -1)],
)
def test_the_first_driver_is_the_papers(read_map, shared, name, step, driver, sign):
    findings, _ = read_map(shared / f"data/{name}.xyz.gz", "energy", f"input.frames=::{step}")
    first = findings["drivers"]["energy"][0]
    assert first["descriptor"].startswith(driver)
    assert np.sign(first["slope"]) == sign


def assert_hull(points, energy, distances):
    hull = DirectionalConvexHull(list(range(points.shape[1]))).fit(points, energy)
    np.testing.assert_allclose(distances, hull.score_samples(points, energy), atol=1e-7)


@pytest.mark.parametrize(
    "over", [["density"], ["kpca1", "kpca2"], ["kpca1", "kpca2", "kpca3", "density"]]
)
def test_hull_of_a_search(read_map, shared, over):
    hull = f"hull={{target: dH, over: [{', '.join(over)}]}}"
    data = shared / "data/tio2.xyz.gz"
    findings, rows = read_map(data, "dH", "input.frames=::4", "annotations=[density]", hull)
    energy, distances = numbers(rows, "dH", "hull_distance").T
    assert_hull(numbers(rows, *over), energy, distances)
    assert findings["hull"]["vertices"] == np.flatnonzero(distances == 0).tolist()


@pytest.fixture
def alloys(tmp_path):
    """Cells of eight atoms of three metals, and the shares of two of these."""
    rng = np.random.default_rng(0)
    sites = 2.6 * np.indices((2, 2, 2)).reshape(3, -1).T
    frames = [
        Atoms(
            rng.choice(["Cu", "Ag", "Au"], 8, p=rng.dirichlet([0.7] * 3)),
            sites,
            cell=[5.2] * 3,
            pbc=True,
        )
        for _ in range(120)
    ]
    for frame in frames:
        frame.info["formation"] = rng.normal()
    write(tmp_path / "alloys.xyz", frames)
    return np.array([[frame.symbols.count(e) / 8 for e in ("Cu", "Ag")] for frame in frames])


def test_hull_over_composition(read_map, alloys):
    _, rows = read_map("alloys.xyz", "formation", "hull={target: formation, over: [composition]}")
    energy, distances = numbers(rows, "formation", "hull_distance").T
    assert_hull(alloys, energy, distances)


@pytest.mark.usefixtures("alloys")
def test_a_wrong_coordinate_is_refused(pipeline, tmp_path):
    hull = "hull={target: formation, over: [densty]}"
    command = [pipeline, "map", "alloys.xyz", "--target", "formation", "--set", hull]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 2
    assert 'did you mean "density"' in done.stderr
