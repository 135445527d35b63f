"""Targets that are given as arrays become properties of the structures."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from soapmap._atoms import as_array
from soapmap._command import InputError
from soapmap._handover import Frame
from soapmap._structures import (
    HANDED_OVER,
    Structures,
    as_files,
    frames_of,
    items_of,
    note_source,
    read_frames,
    write_frames,
)

Target = str | Mapping[str, Any]
Targets = Target | Sequence[Target] | ArrayLike

UNNAMED = "y"


def prepare(
    structures: Structures, targets: Targets, options: dict[str, Any], scratch: Path
) -> tuple[list[str], list[Any]]:
    """Return the files to read, and the targets as a config lists them.

    Files that get arrays are read here, which uses up the `input` of options.
    """
    listed = list(entries(targets))
    arrays = [target for target in listed if isinstance(target, dict) and "values" in target]
    if not arrays:
        return as_files(structures, scratch), listed
    items, are_paths = items_of(structures)
    if are_paths:
        reading = dict(options.pop("input", None) or {})
        if "features" in reading:
            options["input"] = {"features": reading.pop("features")}
        frames = list(map(note_source, read_frames(items, {"input": reading})))
    else:
        frames = list(frames_of(items))
    for target in arrays:
        if attach(frames, target["name"], target.pop("values")).kind == "U":
            target.setdefault("type", "class")  # even if the labels look like numbers
    return write_frames(frames, scratch / HANDED_OVER), listed


def entries(targets: Any) -> Iterator[Any]:
    """Yield a name or a new dict for each target. One that is an array has `values`."""
    if targets is None:
        return
    if isinstance(targets, str):
        yield targets
    elif isinstance(targets, Mapping) and isinstance(targets.get("name"), str):
        yield dict(targets)
    elif isinstance(targets, Mapping) or hasattr(targets, "columns"):  # a DataFrame
        for name, values in targets.items():
            if isinstance(values, str) or not hasattr(values, "__len__"):
                raise InputError(
                    f'targets: "{name}" needs an array, as in {{"{name}": y}}; '
                    'a property is named as in {"name": "energy", "unit": "eV"}'
                )
            yield {"name": str(name), "values": values}
    elif are_names(targets):
        for target in targets:
            yield from entries(target)
    else:
        name = getattr(targets, "name", None)  # of a pandas Series
        yield {"name": name if isinstance(name, str) else UNNAMED, "values": targets}


def are_names(targets: Any) -> bool:
    """Texts that repeat are class labels, as no target is listed twice."""
    if not all(isinstance(target, str | Mapping) for target in targets):
        return False
    names = [target for target in targets if isinstance(target, str)]
    return len(set(names)) == len(names)


def attach(frames: list[Frame], name: str, values: Any) -> np.dtype[Any]:
    """Give each frame its part of the values, in place of any property of that name.

    Return their type.
    """
    sizes = [len(frame.numbers) for frame in frames]
    items = [] if isinstance(values, np.ndarray) and values.ndim == 0 else list(values)
    if len(items) == len(frames) and all(np.ndim(item) > 0 for item in items):
        if all(np.size(item) == size for item, size in zip(items, sizes, strict=True)):
            items = [value for item in items for value in np.ravel(item)]
    elif len(items) not in (len(frames), sum(sizes)):
        raise InputError(
            f'the target "{name}" has {len(items)} values, and needs one for each of the '
            f"{len(frames)} structures or of their {sum(sizes)} atoms"
        )
    column, known = as_column(name, items)
    for frame in frames:
        frame.info.pop(name, None)
        frame.arrays.pop(name, None)
    if len(column) == len(frames):
        for i in np.flatnonzero(known):
            frames[i].info[name] = column[i, ...]
        return column.dtype
    if not known.all() and column.dtype.kind != "U":
        column = np.where(known, column, np.nan)
    for frame, part in zip(frames, np.split(column, np.cumsum(sizes)[:-1]), strict=True):
        frame.arrays[name] = part
    return column.dtype


def as_column(name: str, items: list[Any]) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """Return the items as one array, and which of them are not missing."""
    items = [
        np.ravel(x)[0] if isinstance(x, list | np.ndarray) and np.size(x) == 1 else x for x in items
    ]
    known = np.array([not is_missing(item) for item in items])
    if not known.any():
        raise InputError(f'the target "{name}" has only missing values')
    present = as_array([item for item, is_known in zip(items, known, strict=True) if is_known])
    if present is None or present.ndim != 1:
        raise InputError(
            f'the target "{name}" needs one number or one label for each structure, or for each '
            'atom; give several targets a name each, as in {"a": y[:, 0], "b": y[:, 1]}'
        )
    column = np.zeros(len(items), present.dtype)
    column[known] = present
    return column, known


def is_missing(item: Any) -> bool:
    if isinstance(item, float | np.floating):
        return bool(np.isnan(item))
    return item is None or item is np.ma.masked or type(item).__name__ == "NAType"  # of pandas
