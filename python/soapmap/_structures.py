"""Hand structures to the command, and take them from it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from soapmap._atoms import geometry_of, is_atoms, to_frame
from soapmap._command import InputError, flags, run, scratch_folder, to_yaml, warn
from soapmap._handover import Frame, decode, encode

if TYPE_CHECKING:
    from ase import Atoms

PathLike: TypeAlias = str | os.PathLike[str]
Structures: TypeAlias = "Atoms | PathLike | Iterable[Atoms] | Iterable[PathLike]"

# The file in a scratch folder that Atoms are written to. Messages and the report show this name.
HANDED_OVER = "structures"


def is_path(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


def items_of(structures: Structures) -> tuple[Iterator[Any], bool]:
    """Return the Atoms or the absolute paths, and whether they are paths."""
    single = is_path(structures) or is_atoms(structures)
    items: Any = iter([structures] if single else structures)  # type: ignore[arg-type]
    first = next(items, None)
    if first is None:
        raise InputError("no structures were given")

    def checked(item: Any) -> Any:
        if not (is_path if is_path(first) else is_atoms)(item):
            raise TypeError(f"expected only ase.Atoms or only paths, got {type(item)}")
        return str(Path(item).expanduser().absolute()) if is_path(item) else item

    return map(checked, chain([first], items)), is_path(first)


def as_files(
    structures: Structures, scratch: Path, name: str = HANDED_OVER, *, properties: bool = True
) -> list[str]:
    """Return absolute paths. Atoms are first written to a file in scratch."""
    items, are_paths = items_of(structures)
    if are_paths:
        return list(items)
    return write_frames(frames_of(items) if properties else map(geometry_of, items), scratch / name)


def write_frames(frames: Iterable[Frame], path: Path) -> list[str]:
    with path.open("wb") as file:
        file.writelines(map(encode, frames))
    return [str(path)]


def frames_of(structures: Iterable[Atoms]) -> Iterator[Frame]:
    left_out: dict[str, str] = {}
    for atoms in structures:
        yield to_frame(atoms, left_out)
    if left_out:
        warn("left out " + "; ".join(f"{name} ({reason})" for name, reason in left_out.items()))


def read_frames(paths: Iterable[PathLike], options: Mapping[str, Any]) -> list[Frame]:
    with scratch_folder() as scratch:
        config, out = write_config(list(paths), scratch), scratch / HANDED_OVER
        run(["python", "read", config, "--out", out, *flags(options)], scratch)
        return list(decode(out))


def note_source(frame: Frame) -> Frame:
    """Say where a frame was read, unless it knows of an earlier source."""
    if "source_file" not in frame.info:
        frame.info |= {"source_file": np.array(frame.file), "source_frame": np.array(frame.frame)}
    return frame


def write_config(files: Iterable[PathLike], scratch: Path) -> Path:
    """The files go in a config, since a command line has no room for thousands."""
    path = scratch / "settings.yaml"
    path.write_text(to_yaml({"input": {"files": files}}), encoding="utf-8")
    return path
