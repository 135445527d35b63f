"""Write reference.json: SOAP of a few small structures, computed by featomic.

pip install featomic ase
python testdata/featomic/generate.py
"""

import itertools
import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import featomic
import numpy as np
from ase import Atoms
from numpy.typing import NDArray

Options = dict[str, Any]

SPECIES = [1, 6, 8]
STRUCTURES = [
    Atoms("O"),
    Atoms("COH2", [[0, 0, 0], [0, 0, 1.21], [0.94, 0.1, -0.58], [-0.9, 0.2, -0.6]]),
    Atoms("C", cell=[[0, 1.4, 1.5], [1.3, 0, 1.4], [1.5, 1.3, 0]], pbc=True),
    Atoms(
        "OH",
        [[0.2, 0.1, 0.3], [7.1, -3.2, 9.4]],
        cell=[[0.4, 3.2, 0], [3.0, 0, 0.2], [4.1, 2.2, 3.6]],
        pbc=True,
    ),
]
PLAIN: Options = {"cutoff": 3.5, "sigma": 0.3, "smoothing": 0.5, "center_weight": 1.0}
CASES: list[Options] = [
    {**PLAIN, "n_max": 4, "l_max": 4},
    {**PLAIN, "n_max": 9, "l_max": 1, "smoothing": 0.0, "sigma": 0.5},
    {**PLAIN, "n_max": 2, "l_max": 12, "sigma": 0.2, "center_weight": 0.0},
    {**PLAIN, "n_max": 3, "l_max": 1, "radial_scaling": {"rate": 2, "scale": 1, "exponent": 2.5}},
    {
        **PLAIN,
        "n_max": 5,
        "l_max": 2,
        "cutoff": 5.0,
        "smoothing": 1.5,
        "center_weight": 0.4,
        "radial_scaling": {"rate": 0.8, "scale": 2.2, "exponent": 5},
    },
]


def hypers(options: Options) -> Options:
    smoothing: Options = {"type": "Step"}
    if options["smoothing"] > 0:
        smoothing = {"type": "ShiftedCosine", "width": options["smoothing"]}
    density = {
        "type": "Gaussian",
        "width": options["sigma"],
        "center_atom_weight": options["center_weight"],
    }
    if "radial_scaling" in options:
        density["scaling"] = {"type": "Willatt2018", **options["radial_scaling"]}
    return {
        "cutoff": {"radius": options["cutoff"], "smoothing": smoothing},
        "density": density,
        "basis": {
            "type": "TensorProduct",
            "max_angular": options["l_max"],
            "radial": {"type": "Gto", "max_radial": options["n_max"] - 1},
            "spline_accuracy": None,
        },
    }


def first_atom(options: Options, structure: Atoms) -> NDArray[np.float64]:
    """Return the row of atom 0, with a block for every pair of species."""
    spectrum = featomic.SoapPowerSpectrum(**hypers(options)).compute(structure)
    pairs = list(itertools.combinations_with_replacement(SPECIES, 2))
    row = np.zeros((len(pairs), (options["l_max"] + 1) * options["n_max"] ** 2))
    for (_, first, second), block in spectrum.items():
        if (sample := block.samples.position([0, 0])) is not None:
            row[pairs.index((first, second))] = block.values[sample]
    return row.ravel()


def main() -> None:
    reference = {
        "featomic": version("featomic"),
        "species": SPECIES,
        "structures": [
            {
                "numbers": structure.numbers.tolist(),
                "positions": structure.positions.tolist(),
                "cell": {"vectors": structure.cell.tolist(), "periodic": structure.pbc.tolist()},
            }
            for structure in STRUCTURES
        ],
        "cases": [
            {
                "options": options,
                "rows": [
                    [float(f"{x:.10g}") for x in first_atom(options, structure)]
                    for structure in STRUCTURES
                ],
            }
            for options in CASES
        ],
    }
    Path(__file__).with_name("reference.json").write_text(json.dumps(reference) + "\n")


if __name__ == "__main__":
    main()
