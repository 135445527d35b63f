"""Convert between ase.Atoms and frames. Only `to_atoms` needs ASE itself."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from soapmap._command import needs
from soapmap._handover import Frame, Values

if TYPE_CHECKING:
    from ase import Atoms

GEOMETRY = ("numbers", "positions")
PER_ATOM_RESULTS = {"forces", "energies", "charges", "magmoms", "stresses"}
# A dict travels as text, in the way of extended XYZ.
JSON_PREFIX = "_JSON "


def is_atoms(item: object) -> bool:
    return hasattr(item, "get_chemical_symbols")


def geometry_of(atoms: Atoms) -> Frame:
    return Frame(atoms.numbers, atoms.positions, atoms.cell.array, atoms.pbc, {}, {})


def to_frame(atoms: Atoms, left_out: dict[str, str]) -> Frame:
    """Take all properties along, and enter those that cannot go in `left_out`, with the reason."""
    frame = geometry_of(atoms)
    info, arrays = properties_of(atoms, left_out)
    for source, passed in ((info, frame.info), (arrays, frame.arrays)):
        for name, value in source.items():
            array = as_array(value)
            if array is None:
                reason = f"this {type(value).__name__} is no number, text or regular array of them"
                left_out.setdefault(f'"{name}"', reason)
            elif source is arrays and array.shape[:1] != (len(atoms),):
                left_out.setdefault(f'"{name}"', "it has no row for each atom")
            else:
                passed[str(name)] = array
    return frame


def properties_of(atoms: Atoms, left_out: dict[str, str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the values per structure and per atom, with a calculator's current results."""
    info = dict(atoms.info)
    arrays = {name: value for name, value in atoms.arrays.items() if name not in GEOMETRY}
    results = getattr(atoms.calc, "results", None)
    if results and not atoms.calc.check_state(atoms):
        for name, value in results.items():
            where, values = ("arrays", arrays) if name in PER_ATOM_RESULTS else ("info", info)
            kept = values.setdefault(name, value)
            if kept is not value and not np.array_equal(kept, value):
                reason = f'{where}["{name}"] has another value, which is used'
                left_out.setdefault(f'the calculator\'s "{name}"', reason)
    return info, arrays


def as_array(value: Any) -> NDArray[Any] | None:
    """Return a value as an array that a frame can hold, or None if that would change it."""
    try:
        if isinstance(value, Mapping):
            text = json.dumps(dict(value), default=lambda item: item.tolist(), allow_nan=False)
            return np.array(JSON_PREFIX + text)
        if np.ma.is_masked(value):
            return np.asarray(value.astype(float).filled(np.nan))
        array = np.asarray(value)
        if array.dtype.kind in "OT":
            value = array.tolist()
            array = np.asarray(value)
        if array.dtype.kind == "S":
            return np.char.decode(array, "utf-8")
    except (AttributeError, TypeError, ValueError):
        return None
    kind = array.dtype.kind
    if array.size == 0 or kind not in "fiubU":
        return None
    if kind == "u":
        return array.astype(np.int64) if array.max() <= np.iinfo(np.int64).max else None
    if kind == "U" and array is not value:  # numpy turns the numbers of a mixed list into text
        return array if all(isinstance(x, str) for x in np.array(value, object).flat) else None
    return array


def as_value(array: NDArray[Any]) -> Any:
    """Return a property of a whole structure as ASE would hold it."""
    if array.ndim > 0:
        return array.tolist() if array.dtype.kind == "U" else array
    value = array.item()
    if isinstance(value, str) and value.startswith(JSON_PREFIX + "{"):
        try:
            return json.loads(value.removeprefix(JSON_PREFIX))
        except ValueError:
            pass
    return value


def to_atoms(frame: Frame) -> Atoms:
    with needs("ase", "to return Atoms"):
        from ase import Atoms

        from soapmap._calculator import stored_results

    atoms = Atoms(frame.numbers, frame.positions, cell=frame.cell, pbc=frame.pbc)
    atoms.info.update((name, as_value(array)) for name, array in frame.info.items())
    arrays: Values = atoms.arrays
    for name, array in frame.arrays.items():
        arrays[f"{name}_" if name in GEOMETRY else name] = array
    atoms.calc = stored_results(atoms)
    return atoms
