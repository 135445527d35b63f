"""Make structures/ and energies.csv: ordered Cu-Ag-Au alloys, with ASE's EMT potential.

Needs `pip install ase`.
"""

import csv
import itertools
from pathlib import Path

from ase import Atoms
from ase.build import bulk
from ase.calculators.emt import EMT
from scipy.optimize import minimize_scalar

HERE = Path(__file__).parent
METALS = ("Cu", "Ag", "Au")


def lattices() -> dict[str, Atoms]:
    """Cells of four sites."""
    return {
        "fcc": bulk("Cu", "fcc", a=3.9, cubic=True),
        "bcc": bulk("Cu", "bcc", a=3.1, cubic=True).repeat((1, 1, 2)),
        "hcp": bulk("Cu", "hcp", a=2.76, orthorhombic=True),
    }


def scaled(crystal: Atoms, factor: float) -> Atoms:
    copy: Atoms = crystal.copy()
    copy.set_cell(crystal.cell * factor, scale_atoms=True)
    return copy


def energy_per_atom(crystal: Atoms) -> float:
    return float(EMT().get_potential_energy(crystal)) / len(crystal)


def at_best_volume(crystal: Atoms) -> Atoms:
    best = minimize_scalar(
        lambda factor: energy_per_atom(scaled(crystal, factor)), bounds=(0.85, 1.1)
    )
    return scaled(crystal, best.x)


def main() -> None:
    (HERE / "structures").mkdir(exist_ok=True)
    with (HERE / "energies.csv").open("w", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["name", "energy_per_atom", "lattice"])
        for lattice, crystal in lattices().items():
            for metals in itertools.combinations_with_replacement(METALS, len(crystal)):
                crystal.symbols = metals
                alloy = at_best_volume(crystal)
                name = f"{lattice}-{alloy.get_chemical_formula()}.cif"
                alloy.write(HERE / "structures" / name)
                table.writerow([name, f"{energy_per_atom(alloy):.6f}", lattice])


if __name__ == "__main__":
    main()
