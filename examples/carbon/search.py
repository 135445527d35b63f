"""Make structures.xyz: a seeded random search for carbon crystals, relaxed in LAMMPS.

The potential is LCBOP (Los and Fasolino, Phys. Rev. B 68, 024107, 2003), which describes chains,
sheets and diamond-like networks alike. Needs `pip install ase "lammps[mpi]"`.
"""

import argparse
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import ase.io
import lammps
import numpy as np
from ase import Atoms
from ase.build import minimize_tilt, niggli_reduce
from ase.geometry import cellpar_to_cell, get_distances

ATOMS_PER_CELL = (8, 18)
DENSITY = (0.04, 0.22)  # atoms per Å³: from open nets with chains to denser than diamond
CLOSEST_START = 1.2  # Å
MAX_FORCE = 0.02  # eV/Å
SAME_ENERGY = 1e-4  # eV per atom: closer minima count as one

SET_UP = """
clear
units metal
read_data {index}.data
pair_style lcbop
pair_coeff * * C.lcbop C
neighbor 0.7 bin
compute energy all pe/atom
compute total all reduce sum c_energy
thermo_style custom step pe c_total
"""
# Without a short quench from the melt, most starts stick in strained minima.
QUENCH = """
minimize 0 1 20 50
fix move all nve/limit 0.15
fix bath all langevin 6000 1500 0.1 {seed}
run 400
unfix move
unfix bath
"""
RELAX = """
fix cell all box/relax tri 0 vmax 0.003 nreset 50
minimize 0 1e-3 150 400
unfix cell
minimize 0 1e-3 100 200
write_dump all custom {index}.dump id element x y z fx fy fz c_energy &
    modify element C sort id format float %.10f
"""


def random_crystal(count: int, density: tuple[float, float], rng: np.random.Generator) -> Atoms:
    """Return a random cell with atoms at random, no two of them too close."""
    cell = cellpar_to_cell([*rng.uniform(1, 1.8, 3), *rng.uniform(70, 110, 3)])
    cell *= (count / rng.uniform(*density) / np.linalg.det(cell)) ** (1 / 3)
    positions = [np.zeros(3)]
    while len(positions) < count:
        trial = rng.random(3) @ cell
        if get_distances([trial], positions, cell, pbc=True)[1].min() > CLOSEST_START:
            positions.append(trial)
    return Atoms(f"C{count}", positions=positions, cell=cell, pbc=True)


def run_lammps(crystals: Sequence[Atoms], commands: str) -> list[Atoms]:
    """Apply the commands to each crystal, all in one LAMMPS run."""
    potentials = Path(lammps.__file__).parent / "share" / "lammps" / "potentials"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(potentials / "C.lcbop", folder)
        script = ""
        for i, crystal in enumerate(crystals):
            start = Atoms(crystal.numbers, crystal.positions, cell=crystal.cell, pbc=True)
            niggli_reduce(start)
            minimize_tilt(start)
            ase.io.write(folder / f"{i}.data", start, "lammps-data", masses=True, force_skew=True)
            script += (SET_UP + commands).format(index=i, seed=i + 1)
        (folder / "in.relax").write_text(script)
        subprocess.run(["lmp", "-in", "in.relax", "-screen", "none"], cwd=folder, check=True)
        return [next(ase.io.iread(folder / f"{i}.dump")) for i in range(len(crystals))]


def labelled(relaxed: Atoms) -> Atoms:
    """Return the crystal with just its energies in eV, rounded so that they still add up."""
    crystal = Atoms(relaxed.numbers, relaxed.positions, cell=relaxed.cell.round(6), pbc=True)
    crystal.wrap()
    energies = relaxed.arrays["c_energy"].ravel().round(6)
    crystal.arrays["atomic_energy"] = energies
    crystal.info["energy"] = round(energies.sum(), 6)
    crystal.info["energy_per_atom"] = round(energies.mean(), 8)
    return crystal


def minima(starts: Sequence[Atoms]) -> list[Atoms]:
    """Relax the crystals, and return those that converged."""
    # The second round starts from reduced cells, as the first can leave them badly skewed.
    relaxed = run_lammps(run_lammps(starts, QUENCH + RELAX), RELAX)
    return [labelled(c) for c in relaxed if np.abs(c.get_forces()).max() < MAX_FORCE]


def distinct(crystals: Sequence[Atoms]) -> list[Atoms]:
    """Keep each minimum once."""
    kept: list[Atoms] = []
    for crystal in crystals:
        energy = crystal.info["energy_per_atom"]
        if all(abs(energy - other.info["energy_per_atom"]) > SAME_ENERGY for other in kept):
            kept.append(crystal)
    return kept


def search(trials: int, seed: int) -> list[Atoms]:
    rng = np.random.default_rng(seed)
    counts = (int(rng.integers(*ATOMS_PER_CELL, endpoint=True)) for _ in range(trials))
    return distinct(minima([random_crystal(count, DENSITY, rng) for count in counts]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=600, help="random starts (default: 600)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default=Path(__file__).with_name("structures.xyz"))
    args = parser.parse_args()
    crystals = search(args.trials, args.seed)
    ase.io.write(args.out, crystals)
    print(f"{args.out}: {len(crystals)} distinct minima from {args.trials} starts")


if __name__ == "__main__":
    main()
