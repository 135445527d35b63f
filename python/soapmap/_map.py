"""The results of a run, as arrays."""

from __future__ import annotations

import html
import json
import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from soapmap._command import InputError, needs
from soapmap._handover import Values, decode
from soapmap._properties import by_sample, from_annotated, structure_starts
from soapmap._structures import PathLike, read_frames
from soapmap._table import as_labels, as_numbers_or_texts, as_texts, read_table

if TYPE_CHECKING:
    import pandas as pd

AXIS = re.compile(r"t\d+")
# The columns that are never a copy of the input's property of that name.
OWN_COLUMN = re.compile(r"file|frame|atom|split|t\d+|novelty|group|duplicate_of|hull_distance")
REPORT_HEIGHT = 820  # pixels, in a notebook


class Map:
    """A fit or a projection. Every array has a row per sample, in input order.

    `columns` holds all of map.csv. `result[name]` is one column of it, or a property of the input.
    """

    def __init__(
        self, folder: PathLike, *, _handed_over: Path | None = None, _fit: Map | None = None
    ) -> None:
        self.folder = Path(folder).absolute()
        self._handed_over = _handed_over
        cells = read_table(self.file("map.csv"))
        self.columns = {name: to_array(name, column) for name, column in cells.items()}
        self.metrics = self._read_json("metrics.json")
        # What the map shows in a chemist's words: groups, drivers, outliers and duplicates.
        self.findings = self._read_json("findings.json")
        # By class target, what each text of map.csv stands for. A projection uses its fit's.
        self._labels: dict[str, dict[str, Any]] = deepcopy(_fit._labels) if _fit else {}
        self._restore_labels(cells)

    @property
    def coordinates(self) -> NDArray[np.float64]:
        """The map: samples × components. Ridge and KRR have no components."""
        names = takewhile(AXIS.fullmatch, list(self.columns)[4:])
        axes = [self[name] for name in names if f"{name}_pred" not in self.columns]
        return np.column_stack(axes) if axes else np.empty((len(self), 0))

    @property
    def predictions(self) -> dict[str, NDArray[Any]]:
        """Each target's predictions, in the units of `self[name]`. Those of a class are labels."""
        return self._by_target("pred")

    @property
    def intervals(self) -> dict[str, NDArray[np.float64]]:
        """Each target's bounds, samples × 2, which should hold the truth nine times in ten."""
        low, high = self._by_target("low"), self._by_target("high")
        return {name: np.column_stack([low[name], high[name]]) for name in low if name in high}

    @property
    def probabilities(self) -> dict[str, NDArray[np.float64]]:
        """For each target that is a class, the probability of the predicted label."""
        return self._by_target("probability")

    @property
    def novelty(self) -> NDArray[np.float64]:
        """How far each sample is from the training data."""
        if "novelty" not in self.columns:
            raise AttributeError(f"the map in {self.folder} has no novelty; soapmap.project has")
        return self["novelty"]

    @cached_property
    def properties(self) -> Values:
        """The input's properties. On a map of atoms, each atom also has those of its structure."""
        starts = structure_starts(self.columns)
        if self._handed_over and self._handed_over.exists():
            frames = list(decode(self._handed_over))
            frames = [frames[i] for i in self["frame"][starts[:-1]]]
        else:
            frames = read_frames([self.file("annotated.xyz")], {})
            added = self.columns.keys() - {"file", "frame", "atom", *self.predictions}
            frames = from_annotated(frames, added, len(starts) - 1, self["atom"][0] >= 0)
        return by_sample(frames, starts, self["atom"])

    def to_pandas(self) -> pd.DataFrame:
        """Return the columns, and the input's properties that have one value for each sample."""
        with needs("pandas", "for a DataFrame"):
            import pandas as pd

        table = dict(self.columns)
        for name, values in self._properties_if_kept().items():
            if name in table and OWN_COLUMN.fullmatch(name):
                name = f"input_{name}"
            if values.ndim == 1 and (values.dtype != object or not any(map(np.ndim, values))):
                table.setdefault(name, values)
        return pd.DataFrame(table)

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
        if name in self.columns:
            return self.columns[name]
        return self._properties_if_kept()[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns or name in self._properties_if_kept()

    def __len__(self) -> int:
        return len(self["frame"])

    def __repr__(self) -> str:
        return f"<soapmap.Map of {len(self)} samples: {', '.join(self.columns)}>"

    def _repr_html_(self) -> str | None:
        """The report goes into the notebook itself, so it outlives the kernel and its files."""
        report = self.folder / "report.html"
        if not report.exists():
            return None
        page = html.escape(report.read_text(encoding="utf-8"), quote=False).replace('"', "&quot;")
        style = f"width: 100%; height: {REPORT_HEIGHT}px; border: 0"
        return (
            f'<div><iframe title="soapmap report" style="{style}" srcdoc="{page}"></iframe></div>'
        )

    def _read_json(self, name: str) -> dict[str, Any]:
        path = self.folder / name
        return dict(json.loads(path.read_bytes())) if path.exists() else {}

    def _by_target(self, suffix: str) -> Values:
        names = (name for name in self.columns if f"{name}_pred" in self.columns)
        return {n: self[f"{n}_{suffix}"] for n in names if f"{n}_{suffix}" in self.columns}

    def _properties_if_kept(self) -> Values:
        with suppress(InputError):
            return self.properties
        return {}

    def _restore_labels(self, cells: dict[str, Sequence[str]]) -> None:
        """A CSV file cannot tell the label "12" from the number, but the input can."""
        for name in self.probabilities:
            labels = self._labels.setdefault(name, {})
            source = self._properties_if_kept().get(name)
            if not labels and source is not None and source.ndim == 1 and source.dtype != object:
                labels.update(zip(cells[name], source.tolist(), strict=True))
                labels.pop("", None)
            for column in (name, f"{name}_pred"):
                self.columns[column] = as_labels(cells[column], labels)
        if self._handed_over:
            first = next(decode(self._handed_over))
            for name, value in (first.info | first.arrays).items():
                is_copy = not OWN_COLUMN.fullmatch(name) and f"{name}_pred" not in cells
                if name in cells and is_copy and value.dtype.kind == "U":
                    self.columns[name] = as_texts(cells[name])


def to_array(name: str, cells: Sequence[str]) -> NDArray[Any]:
    """An empty cell becomes -1 in `atom`, and NaN among other numbers."""
    if name in ("frame", "atom"):
        return np.array([int(cell or -1) for cell in cells], dtype=np.int64)
    return as_texts(cells) if name in ("file", "split") else as_numbers_or_texts(cells)
