"""What users stored with the release of format version 1 gives the same results today.

The release is built from this repository's history, so its own binary writes every file.
"""

import io
import json
import os
import subprocess
import tarfile
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "61d39ace974e3735616dbbe877196614e40e0bc4"
CARBON = ROOT / "examples/carbon/structures.xyz"
ALLOYS = ROOT / "examples/cifs"

ATOMS = f"input: {{files: [{CARBON}], frames: '::6'}}\n"
CRYSTALS = f"input: {{files: [{CARBON}], frames: '::3'}}\n"
CONFIGS = {
    "full": CRYSTALS
    + "targets: [energy_per_atom]\nannotations: [hybridization, density, coordination]",
    "total": CRYSTALS + "targets: [energy]",
    "per_atom": CRYSTALS + "targets: [{name: energy, per_atom: true}]\nsoap: {cutoff: 3.5}",
    "additive": ATOMS + "targets: [energy]\nsamples: {pooling: sum}\nkernel: {additive: true}",
    "sparse": ATOMS + "targets: [atomic_energy]\nmodel: {active: 40}",
    "linear": CRYSTALS
    + "targets: [energy_per_atom, energy]\nmodel: {method: pcovr, components: 3}",
    "krr": CRYSTALS + "targets: [energy_per_atom]\nmodel: {method: krr}\nsoap: {select: 30}",
    "kpca": CRYSTALS,
    "kpca_with_target": CRYSTALS + "targets: [energy_per_atom]\nmodel: {method: kpca}",
    "local": ATOMS + "targets: [energy]\nsamples: {level: atom, pooling: sum}",
    "log": CRYSTALS + "targets: [{name: size, transform: log}]",
    "table": f"input: {{files: [{ALLOYS}/structures], "
    f"table: {{file: {ALLOYS}/energies.csv, key: name}}}}\n"
    "targets: [{name: energy_per_atom, unit: eV}]\n"
    "soap: {cutoff: 4.0, n_max: 4, l_max: 4, sigma: 0.5}\n"
    "split: {test_fraction: 0.25}\nannotations: [lattice, formula, density]",
}


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode != 0:
        pytest.skip(f"needs commit {RELEASE} in the git history")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder, filter="data")
    build = ["go", "build", "-trimpath", "-buildvcs=false", "-o", "pipeline", "./cmd/pipeline"]
    subprocess.run(build, cwd=folder, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
    return folder / "pipeline"


def write_config(name, folder):
    """Returns the path of one of CONFIGS, and the structures that it reads."""
    text, structures = CONFIGS[name], ALLOYS / "structures" if name == "table" else CARBON
    if name == "log":  # needs a positive property
        structures = folder / "sized.xyz"
        structures.write_text(CARBON.read_text().replace(" energy=-", " size="))
        text = text.replace(str(CARBON), str(structures))
    (folder / "config.yaml").write_text(text + "\n")
    return folder / "config.yaml", structures


def assert_same_columns(old, new):
    """Every released column is there, in its place, with its values."""
    assert len(new) == len(old) > 0
    assert list(new[0])[: len(old[0])] == list(old[0])
    for name in old[0]:
        want, got = [row[name] for row in old], [row[name] for row in new]
        try:
            want, got = (
                np.array([float(cell or "nan") for cell in cells]) for cells in (want, got)
            )
        except ValueError:
            assert got == want, name
            continue
        size = np.nanmax(np.abs(want), initial=0) if np.isfinite(want).any() else 0
        np.testing.assert_allclose(got, want, rtol=0, atol=1e-6 * size, err_msg=name)


def assert_same_figures(old, new, where="metrics"):
    if isinstance(old, dict):
        for key in old.keys() - {"timings"}:
            assert_same_figures(old[key], new[key], f"{where}.{key}")
    elif isinstance(old, list):
        for i, (a, b) in enumerate(zip(old, new, strict=True)):
            assert_same_figures(a, b, f"{where}[{i}]")
    else:
        assert new == (pytest.approx(old, rel=1e-5, abs=1e-9) if isinstance(old, float) else old), (
            where
        )


@pytest.mark.parametrize("name", CONFIGS)
def test_stored_models_and_configs_give_the_same(name, release, pipeline, run, read_csv, tmp_path):
    config, structures = write_config(name, tmp_path)
    old, new = tmp_path / "old", tmp_path / "new"
    files = "output.write=[map, metrics, model]"
    run(release, "run", config, "--set", files, "--set", f"output.dir={old}")

    run(pipeline, "run", old / "config.yaml", "--set", f"output.dir={new}")
    for table in old.glob("*.csv"):
        assert_same_columns(read_csv(table), read_csv(new / table.name))
    assert_same_figures(
        *(json.loads((folder / "metrics.json").read_text()) for folder in (old, new))
    )

    for program, table in (release, tmp_path / "old.csv"), (pipeline, tmp_path / "new.csv"):
        table.write_text(
            run(program, "project", old / "model.npz", structures, "--set", "input.frames=::7")
        )
    assert_same_columns(read_csv(tmp_path / "old.csv"), read_csv(tmp_path / "new.csv"))


@pytest.mark.parametrize("name", ["sparse", "linear"])
@pytest.mark.parametrize("released_steps", range(1, 7))
def test_a_sharded_run_goes_on_after_an_upgrade(
    name, released_steps, release, pipeline, run, read_csv, tmp_path
):
    config, _ = write_config(name, tmp_path)

    def shard(folder, released_steps):
        folder.mkdir()
        plan, solution = folder / "plan.npz", folder / "solution.npz"
        sums, parts = ([folder / f"{kind}-{i}.npz" for i in range(2)] for kind in ("sums", "part"))
        steps = [
            [
                "prepare",
                config,
                "--shards",
                "2",
                "--set",
                "output.write=[map, model]",
                "--out",
                plan,
            ],
            *(["accumulate", plan, "--shard", str(i), "--out", sums[i]] for i in range(2)),
            ["merge", plan, *sums, "--out", solution],
            *(["project", solution, "--shard", str(i), "--out", parts[i]] for i in range(2)),
            ["gather", solution, *parts, "--out", folder / "out"],
        ]
        for i, step in enumerate(steps):
            run(release if i < released_steps else pipeline, "shard", *step)
        return read_csv(folder / "out/map.csv")

    assert_same_columns(shard(tmp_path / "old", 7), shard(tmp_path / "new", released_steps))
