"""The input's properties, with a row for each sample of a map."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from soapmap._atoms import as_value
from soapmap._command import InputError
from soapmap._handover import Frame, Values

# Marks a column of annotated.xyz whose name the input had used.
OWN_PREFIX = "soapmap_"


def structure_starts(columns: Mapping[str, NDArray[Any]]) -> list[int]:
    """Return the first row of each structure on the map, and then the number of rows."""
    file, frame = columns["file"], columns["frame"]
    changes = (file[1:] != file[:-1]) | (frame[1:] != frame[:-1])
    return [0, *(np.flatnonzero(changes) + 1).tolist(), len(frame)]


def from_annotated(frames: list[Frame], added: set[str], count: int, of_atoms: bool) -> list[Frame]:
    """Return those frames of annotated.xyz that are on the map, less the columns that it added."""

    def columns(frame: Frame) -> Values:
        return frame.arrays if of_atoms else frame.info

    if len(frames) != count:
        prefix = OWN_PREFIX if any(OWN_PREFIX + "split" in columns(f) for f in frames) else ""
        frames = [f for f in frames if np.any(columns(f).get(prefix + "split", "none") != "none")]
    if len(frames) != count:
        raise InputError(
            f"annotated.xyz does not match the {count} structures of map.csv; "
            "take their properties from soapmap.read"
        )
    # A local-from-global map adds its contributions, and to the frames its structure model.
    shares = {
        name.removesuffix("pred") + "contribution" for name in added if name.endswith("_pred")
    }
    for frame in frames:
        remove(columns(frame), added)
        if shares & frame.arrays.keys():
            remove(frame.arrays, shares)
            remove(frame.info, added)
    return frames


def remove(values: Values, added: set[str]) -> None:
    for name in added:
        values.pop(OWN_PREFIX + name if OWN_PREFIX + name in values else name, None)


def by_sample(frames: Sequence[Frame], starts: list[int], atom: NDArray[np.int64]) -> Values:
    """Give each row the values of its frame, and on a map of atoms those of its atom."""
    found: dict[str, list[Any]] = {}
    for frame, (start, end) in zip(frames, pairwise(starts), strict=True):
        rows = {name: [as_value(a)] * (end - start) for name, a in frame.info.items()}
        for name, a in frame.arrays.items():
            if atom[start] >= 0:
                rows[name] = list(a[atom[start:end]])
            else:
                rows.setdefault(name, [a])
        for name, values in rows.items():
            if name not in found:
                found[name] = [None] * len(atom)
            found[name][start:end] = values
    return {name: stack(values) for name, values in found.items()}


def stack(values: list[Any]) -> NDArray[Any]:
    """A missing number is NaN, and a missing text is empty. What differs in kind or shape
    makes an array of objects."""
    present = [value for value in values if value is not None]
    forms = {(a.dtype.kind.replace("i", "f"), a.shape) for a in map(np.asarray, present)}
    if len(forms) == 1:
        ((kind, shape),) = forms
        if kind != "O":
            missing = np.full(shape, "" if kind == "U" else np.nan)
            return np.array([missing if value is None else value for value in values])
    return np.fromiter(values, dtype=object, count=len(values))
