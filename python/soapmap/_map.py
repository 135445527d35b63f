"""The results of a run, as arrays."""

import csv
import json
import re
import shutil
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from soapmap._command import InputError
from soapmap._structures import PathLike


class Map:
    """A fit or a projection. Every array has a row per sample, in input order.

    `columns` holds all of map.csv, and `result[name]` is one column of it.
    """

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder).absolute()
        with self.file("map.csv").open(encoding="utf-8", errors="replace", newline="") as table:
            names, *rows = csv.reader(table)
        self.columns = {
            name: to_array(name, [row[i] for row in rows]) for i, name in enumerate(names)
        }
        metrics = self.folder / "metrics.json"
        self.metrics: dict[str, Any] = json.loads(metrics.read_bytes()) if metrics.exists() else {}

    @property
    def coordinates(self) -> NDArray[np.float64]:
        """The map: samples × components. Ridge and KRR have no components."""
        names = takewhile(re.compile(r"t\d+").fullmatch, list(self.columns)[4:])
        axes = [self[name] for name in names if f"{name}_pred" not in self.columns]
        return np.column_stack(axes) if axes else np.empty((len(self), 0))

    @property
    def predictions(self) -> dict[str, NDArray[np.float64]]:
        """Each target's predictions, in the units of its values."""
        return {name: self[f"{name}_pred"] for name in self.columns if f"{name}_pred" in self}

    @property
    def novelty(self) -> NDArray[np.float64]:
        """How far each projected sample is from the training data."""
        if "novelty" not in self:
            raise AttributeError("only the results of soapmap.project have a novelty")
        return self["novelty"]

    def file(self, name: str) -> Path:
        """The path of a result, such as report.html."""
        path = self.folder / name
        if not path.exists():
            raise InputError(f"{self.folder} has no {name}; see output.write of the run")
        return path

    def save_model(self, path: PathLike) -> None:
        """Copy model.npz, which is all that `project` needs, to a file or into a folder."""
        shutil.copy(self.file("model.npz"), path)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(self["frame"])

    def __repr__(self) -> str:
        return f"<soapmap.Map of {len(self)} samples: {', '.join(self.columns)}>"


def to_array(name: str, cells: Sequence[str]) -> NDArray[Any]:
    """An empty cell becomes -1 in `atom`, and NaN among other numbers."""
    if name in ("frame", "atom"):
        return np.array([int(cell or -1) for cell in cells], dtype=np.int64)
    if name not in ("file", "split") and not any("_" in cell for cell in cells):
        try:
            return np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            pass  # an annotation with labels
    return np.array(cells, dtype=str)
