"""The functions that return structures."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from soapmap._api import model_file
from soapmap._atoms import as_value, to_atoms
from soapmap._command import flags, run, scratch_folder
from soapmap._handover import Frame
from soapmap._map import Map
from soapmap._structures import PathLike, Structures, as_files, items_of, note_source, read_frames

if TYPE_CHECKING:
    from ase import Atoms

SOURCE = ("source_file", "source_frame")


def read(
    paths: PathLike | Iterable[PathLike],
    frames: str | slice | int | None = None,
    *,
    sources: bool = False,
    **options: Any,
) -> list[Atoms]:
    """Return the structures in files, globs and folders, of any format that the command reads.

    `frames` is a slice of each file, such as "::10" or -1. With sources=True, `info` gets
    `source_file` and `source_frame`. Other keywords are as for `fit`, such as
    input={"types": ["O", "H"]}.
    """
    items, are_paths = items_of(paths)
    if not are_paths:
        raise TypeError("read takes paths, not ase.Atoms")
    if frames is not None:
        options["input"] = {**options.get("input", {}), "frames": slice_text(frames)}
    found = read_frames(items, options)
    return [to_atoms(note_source(frame) if sources else frame) for frame in found]


def slice_text(frames: str | slice | int) -> str:
    if isinstance(frames, str):
        return frames
    if not isinstance(frames, slice):
        frames = slice(frames, frames + 1 or None)
    return ":".join("" if i is None else str(i) for i in (frames.start, frames.stop, frames.step))


def select(
    structures: Structures,
    count: int | None = None,
    *,
    method: str | None = None,
    model: Map | PathLike | None = None,
    known: Structures | None = None,
    unique: bool = False,
    **options: Any,
) -> list[Atoms]:
    """Pick `count` structures, best first, or with unique=True one of each set of duplicates.

    The method is "fps" (the default), "cur", or "novelty", which needs a model. Picks lie away
    from the `known` structures too. Picks of Atoms are copies, with their index in
    `info["source_frame"]` unless they have a source already. Other keywords are as for `fit`.
    """
    items, are_paths = items_of(structures)
    given = list(items)
    with scratch_folder() as scratch:
        out = scratch / "out" / "selected.xyz"
        command: list[str | Path] = ["select", *as_files(given, scratch, properties=False)]
        choices = {"count": count, "method": method}
        choices["model"] = None if model is None else str(model_file(model))
        command += [f"--{name}={value}" for name, value in choices.items() if value is not None]
        command += [f"--known={file}" for file in known_files(known, scratch)]
        command += ["--unique"] if unique else []
        run([*command, "--out", out, *flags(options)], scratch)
        picks = read_frames([out], {}) if out.exists() and out.stat().st_size else []
    return [to_atoms(pick) if are_paths else copy_of(pick, given) for pick in picks]


def known_files(known: Any, scratch: Path) -> list[str]:
    """An empty list is what the first round of a loop knows."""
    if known is None or (isinstance(known, list | tuple) and not known):
        return []
    return as_files(known, scratch, "known", properties=False)


def copy_of(pick: Frame, given: list[Atoms]) -> Atoms:
    """Return the user's own structure, with its constraints and calculator."""
    index = int(pick.info["source_frame"])
    atoms: Atoms = given[index].copy()
    atoms.calc = given[index].calc
    atoms.info.update((name, as_value(a)) for name, a in pick.info.items() if name not in SOURCE)
    atoms.info.setdefault("source_frame", index)
    return atoms
