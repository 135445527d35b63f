"""The examples, run as examples/README.md says."""

import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def test_folder_of_cifs_with_a_table(run, read_csv, tmp_path):
    run("pipeline", "run", EXAMPLES / "cifs" / "config.yaml", "--out", tmp_path)
    known = read_csv(EXAMPLES / "cifs" / "energies.csv")
    rows = read_csv(tmp_path / "map.csv")
    assert {Path(r["file"]).name: (float(r["energy_per_atom"]), r["lattice"]) for r in rows} == {
        r["name"]: (float(r["energy_per_atom"]), r["lattice"]) for r in known
    }
    metrics = json.loads((tmp_path / "metrics.json").read_bytes())
    assert metrics["targets"]["energy_per_atom"]["r2"] > 0.7


@pytest.mark.skipif(not shutil.which("lmp"), reason='needs pip install "lammps[mpi]"')
def test_lammps_run_on_the_carbon_map(run, read_csv, tmp_path):
    run(EXAMPLES / "lammps" / "run.sh", tmp_path)
    rows = read_csv(tmp_path / "path" / "map.csv")
    assert len(rows) == (tmp_path / "melt.dump").read_text().count("ITEM: TIMESTEP")
    energies = [float(row["energy_per_atom_pred"]) for row in rows]
    assert np.mean(energies[-5:]) > np.mean(energies[:5]) + 0.2  # it is being heated
    assert (tmp_path / "path" / "report.html").is_file()


def test_selecting_by_novelty_improves_the_model(run, tmp_path):
    printed = run(sys.executable, EXAMPLES / "active-learning" / "loop.py", tmp_path)
    sizes, errors, novelties = np.loadtxt(printed.splitlines()[1:]).T
    assert sizes.tolist() == [15, 30, 45, 60, 75]
    assert errors[-1] < errors[0] / 2
    assert novelties[-1] < novelties[0] / 2


def test_partition_recovers_the_potentials_atomic_energies(run):
    printed = run(sys.executable, ROOT / "scripts" / "partition_recovery.py")
    partition, even, within = (line.split("|")[2:5] for line in printed.splitlines()[2:])
    assert float(partition[0]) < float(even[0])
    assert float(within[2]) > 0.7
