"""Let structures that were read answer `get_potential_energy` and the like."""

from typing import Any

import numpy as np
from ase import Atoms
from ase.calculators.singlepoint import SinglePointCalculator
from ase.stress import full_3x3_to_voigt_6_stress


class StoredResults(SinglePointCalculator):
    """Gives results that `info` and `arrays` hold too.

    They are kept out of `results`, since ASE refuses to write a structure that has a name in both.
    """

    def __init__(self, atoms: Atoms, results: dict[str, Any]) -> None:
        super().__init__(atoms)  # type: ignore[no-untyped-call]
        self.stored = SinglePointCalculator(atoms, **results)

    def get_property(
        self, name: str, atoms: Atoms | None = None, allow_calculation: bool = True
    ) -> Any:
        return self.stored.get_property(name, atoms, allow_calculation)


def stored_results(atoms: Atoms) -> StoredResults | None:
    def numbers(values: dict[str, Any], name: str, *shape: int) -> bool:
        array = np.asarray(values.get(name))
        return array.dtype.kind in "fi" and array.shape == shape

    info = atoms.info
    results = {name: info[name] for name in ("energy", "free_energy") if numbers(info, name)}
    if numbers(atoms.arrays, "forces", len(atoms), 3):
        results["forces"] = atoms.arrays["forces"]
    if numbers(info, "stress", 6):
        results["stress"] = info["stress"]
    elif numbers(info, "stress", 9):
        results["stress"] = full_3x3_to_voigt_6_stress(info["stress"].reshape(3, 3))
    return StoredResults(atoms, results) if results else None
