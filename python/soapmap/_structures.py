"""Hand structures to the command."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, TypeAlias

import numpy as np

from soapmap._command import InputError

if TYPE_CHECKING:
    from ase import Atoms

PathLike: TypeAlias = str | os.PathLike[str]
Structures: TypeAlias = "Atoms | PathLike | Iterable[Atoms] | Iterable[PathLike]"

COLUMN_TYPES = {"f": "R", "i": "I", "u": "I", "b": "L", "U": "S"}
GEOMETRY = {"numbers", "positions", "species", "pos", "z", "lattice", "pbc", "properties"}
PER_ATOM_RESULTS = {"forces", "energies", "charges", "magmoms", "stresses"}


def as_files(structures: Structures, scratch: Path) -> list[str]:
    """Return absolute paths. Atoms are first written to a file in scratch."""
    single = is_path(structures) or is_atoms(structures)
    items: Any = iter([structures] if single else structures)  # type: ignore[arg-type]
    first = next(items, None)
    if first is None:
        raise InputError("no structures were given")
    items = chain([first], items)
    if is_path(first):
        return [str(Path(path).expanduser().absolute()) for path in items]
    path = scratch / "structures.xyz"
    with path.open("w", encoding="utf-8") as file:
        for atoms in items:
            if not is_atoms(atoms):
                raise TypeError(f"expected only ase.Atoms or only paths, got {type(atoms)}")
            write_frame(file, atoms)
    return [str(path)]


def is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


def is_atoms(item: object) -> bool:
    return hasattr(item, "get_chemical_symbols")


def write_frame(file: TextIO, atoms: Atoms) -> None:
    """Write extended XYZ with every digit; ASE's own writer keeps eight decimals."""
    info, arrays = properties_of(atoms)
    columns = {"species": np.array(atoms.get_chemical_symbols(), str), "pos": atoms.positions}
    columns |= {name: a for name, a in arrays.items() if fits_a_column(name, a, len(atoms))}
    layout = ":".join(
        f"{name}:{COLUMN_TYPES[a.dtype.kind]}:{np.prod(a.shape[1:], dtype=int)}"
        for name, a in columns.items()
    )
    pairs = {"Lattice": atoms.cell.array} if atoms.cell.array.any() else {}
    pairs |= {"Properties": np.array(layout), "pbc": atoms.pbc}
    pairs |= {name: a for name, a in info.items() if a.dtype.kind in COLUMN_TYPES and a.size}
    file.write(f"{len(atoms)}\n{' '.join(pair(*item) for item in pairs.items())}\n")
    cells = [words(column) for a in columns.values() for column in np.atleast_2d(a.T)]
    file.writelines(" ".join(row) + "\n" for row in zip(*cells, strict=True))


def properties_of(atoms: Atoms) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the values per structure and per atom, with a calculator's current results."""
    info, arrays = dict(atoms.info), dict(atoms.arrays)
    results = getattr(atoms.calc, "results", None)
    if results and not atoms.calc.check_state(atoms):
        for name, value in results.items():
            (arrays if name in PER_ATOM_RESULTS else info).setdefault(name, value)
    return as_arrays(info), as_arrays(arrays)


def as_arrays(values: dict[str, Any]) -> dict[str, Any]:
    arrays = {}
    for name, value in values.items():
        if str(name).lower() not in GEOMETRY:
            try:
                arrays[str(name)] = np.asarray(value)
            except (ValueError, TypeError):
                continue  # such as a ragged list, which no map can use
    return arrays


def fits_a_column(name: str, array: Any, atoms: int) -> bool:
    if array.dtype.kind not in COLUMN_TYPES or re.search(r"[\s:\"]", name):
        return False
    if array.dtype.kind == "U" and any(len(text.split()) != 1 for text in array.flat):
        return False
    return bool(array.ndim <= 2 and array.size > 0 and array.shape[:1] == (atoms,))


def words(array: Any) -> list[str]:
    if array.dtype.kind == "b":
        return ["T" if value else "F" for value in array.flat]
    return list(map(str, array.ravel().tolist()))


def pair(name: str, array: Any) -> str:
    return f"{quoted(name)}={quoted(' '.join(words(array)))}"


def quoted(text: str) -> str:
    if re.fullmatch(r"[\w.:+-]+", text):
        return text
    return '"' + re.sub(r"[\r\n]", " ", re.sub(r'["\\]', r"\\\g<0>", text)) + '"'
