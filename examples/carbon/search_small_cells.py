"""Make small-cells/: the search of search.py on cells of a few atoms, with its repeats left in.

Small cells find graphite and diamond again and again. Needs `pip install ase "lammps[mpi]"`.
"""

from pathlib import Path

import ase.io
import numpy as np
from search import minima, random_crystal

ATOMS_PER_CELL = (4, 6, 8)
DENSITY = (0.09, 0.2)  # atoms per Å³: around those of graphite and diamond
TRIALS = 170  # for each size


def main() -> None:
    folder = Path(__file__).with_name("small-cells")
    folder.mkdir(exist_ok=True)
    for count in ATOMS_PER_CELL:
        rng = np.random.default_rng(count)
        crystals = minima([random_crystal(count, DENSITY, rng) for _ in range(TRIALS)])
        for crystal in crystals:  # as a search leaves them, with a total energy alone
            del crystal.arrays["atomic_energy"], crystal.info["energy_per_atom"]
        ase.io.write(folder / f"C{count}.xyz", crystals)
        print(f"C{count}: {len(crystals)} minima from {TRIALS} starts")


if __name__ == "__main__":
    main()
