"""Active learning with ASE: in each round, label only the candidates that are newest to the map.

The structures are rattled Cu-Au crystals, and ASE's EMT potential stands in for an expensive
calculation. The first training set is all copper-rich, so novelty has to find the gold-rich side.
Each pick lowers the novelty of what resembles it, so a batch spreads out over that side.
Needs `pipeline` on PATH and `pip install ase`.
"""

import argparse
import csv
import io
import subprocess
from pathlib import Path

import ase.io
import numpy as np
from ase import Atoms
from ase.build import bulk
from ase.calculators.emt import EMT

ROUNDS = 4
BATCH = 15  # structures labelled per round
POOL = 200  # candidates per round
CONFIG = """
input: {files: [train.xyz]}
targets: [energy_per_atom]
soap: {cutoff: 4.5, n_max: 4, l_max: 3, sigma: 0.4, species: [Cu, Au]}
split: {test_fraction: 0}
output: {dir: map}
"""


def candidate(rng: np.random.Generator, most_gold: float = 1.0) -> Atoms:
    gold = rng.random(32) < rng.uniform(0, most_gold)
    crystal: Atoms = bulk("Cu", a=3.6 + 0.47 * gold.mean(), cubic=True).repeat(2)
    crystal.symbols[gold] = "Au"
    crystal.rattle(rng.uniform(0.02, 0.12), rng=rng)
    return crystal


def labelled(crystal: Atoms) -> Atoms:
    crystal.info["energy_per_atom"] = EMT().get_potential_energy(crystal) / len(crystal)
    return crystal


def pipeline(*arguments: str | Path) -> io.StringIO:
    command = ["pipeline", *map(str, arguments), "--quiet"]
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return io.StringIO(done.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", nargs="?", type=Path, default=Path(__file__).with_name("out"))
    out = parser.parse_args().out
    out.mkdir(parents=True, exist_ok=True)
    (out / "loop.yaml").write_text(CONFIG)
    model, pool = out / "map" / "model.npz", out / "candidates.xyz"

    rng = np.random.default_rng(0)
    train = [labelled(candidate(rng, most_gold=0.25)) for _ in range(BATCH)]
    check = [labelled(candidate(rng)) for _ in range(50)]
    ase.io.write(out / "check.xyz", check)
    truth = np.array([crystal.info["energy_per_atom"] for crystal in check])

    print("structures  RMSE (meV/atom)  largest novelty")
    for finished in range(ROUNDS + 1):
        ase.io.write(out / "train.xyz", train)
        pipeline("run", out / "loop.yaml")
        rows = list(csv.DictReader(pipeline("project", model, out / "check.xyz")))
        errors = np.array([float(row["energy_per_atom_pred"]) for row in rows]) - truth
        novelty = max(float(row["novelty"]) for row in rows)
        print(f"{len(train):10}  {1000 * np.sqrt(np.mean(errors**2)):15.2f}  {novelty:15.3g}")
        if finished < ROUNDS:
            ase.io.write(pool, [candidate(rng) for _ in range(POOL)])
            new = pipeline("select", pool, f"--count={BATCH}", "--method=novelty", "--model", model)
            train += map(labelled, ase.io.iread(new, format="extxyz"))


if __name__ == "__main__":
    main()
