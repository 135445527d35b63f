"""Make a small training set for a Cu-Au potential, and unlabelled candidates to add to it.

Like a real set, train.xyz has total energies, cells of several sizes, frames of isolated atoms and
one wrong label. The energies are those of ASE's EMT potential. Needs `pip install ase`.
"""

import argparse
from pathlib import Path

import ase.io
import numpy as np
from ase import Atoms
from ase.build import bulk, fcc111
from ase.calculators.emt import EMT
from ase.cluster import Icosahedron

LATTICE_CONSTANT = {"Cu": 3.59, "Au": 4.06}  # Å
# EMT's zero is the pure crystal, where that of an electronic-structure code is far from it.
OFFSET = {"Cu": -1200.0, "Au": -900.0}  # eV per atom
TRAINING = {"bulk": 120, "vacancy": 60, "surface": 60}
CANDIDATES = {"bulk": 60, "surface": 30, "cluster": 10}
WRONG_FRAME, WRONG_BY = 57, 3.0  # eV, as from a calculation that did not converge


def ideal(kind: str, a: float, rng: np.random.Generator) -> Atoms:
    size = int(rng.integers(2, 4))
    sites: Atoms = bulk("Cu", "fcc", a=a).repeat((2, 2, size))
    if kind == "vacancy":
        del sites[0]
    elif kind == "surface":
        sites = fcc111("Cu", (2, 2, size + 1), a=a, vacuum=6, periodic=True)
    elif kind == "cluster":
        sites = Icosahedron("Cu", 2, latticeconstant=0.97 * a)
    return sites


def rattled_alloy(kind: str, rng: np.random.Generator) -> Atoms:
    gold = rng.random()
    a = gold * LATTICE_CONSTANT["Au"] + (1 - gold) * LATTICE_CONSTANT["Cu"]
    sites = ideal(kind, a * rng.normal(1, 0.01), rng)
    symbols = rng.permutation(np.where(np.arange(len(sites)) < gold * len(sites), "Au", "Cu"))
    positions = rng.normal(sites.positions, rng.uniform(0.03, 0.1))
    return Atoms(symbols, positions, cell=sites.cell, pbc=sites.pbc, info={"config_type": kind})


def isolated_atom(symbol: str) -> Atoms:
    return Atoms(symbol, cell=[15, 15, 15], pbc=True, info={"config_type": "IsolatedAtom"})


def draw(counts: dict[str, int], rng: np.random.Generator) -> list[Atoms]:
    return [rattled_alloy(kind, rng) for kind, count in counts.items() for _ in range(count)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gets train.xyz and candidates.xyz")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    rng = np.random.default_rng(0)
    training = [isolated_atom(symbol) for symbol in OFFSET] + draw(TRAINING, rng)
    for frame in training:
        offset = sum(OFFSET[symbol] for symbol in frame.symbols)
        frame.info["energy"] = EMT().get_potential_energy(frame) + offset
    training[WRONG_FRAME].info["energy"] += WRONG_BY
    ase.io.write(folder / "train.xyz", training)
    ase.io.write(folder / "candidates.xyz", draw(CANDIDATES, rng))


if __name__ == "__main__":
    main()
