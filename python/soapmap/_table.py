"""Read the command's CSV files."""

import csv
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The command puts an apostrophe before text that a spreadsheet would run as a formula.
GUARD = re.compile(r"^'(?=[=+\-@])")


def read_table(path: Path) -> dict[str, Sequence[str]]:
    """Return the cells of each column."""
    with path.open(encoding="utf-8", errors="replace", newline="") as table:
        return {GUARD.sub("", name): cells for name, *cells in zip(*csv.reader(table), strict=True)}


def as_texts(cells: Sequence[str]) -> NDArray[np.str_]:
    return np.array([GUARD.sub("", c) if c.startswith("'") else c for c in cells], dtype=str)


def as_numbers_or_texts(cells: Sequence[str]) -> NDArray[Any]:
    """An empty cell among numbers is NaN."""
    if not any("_" in cell for cell in cells):  # Python reads 1_0 as ten
        try:
            return np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            pass
    return as_texts(cells)


def as_labels(cells: Sequence[str], labels: Mapping[str, Any]) -> NDArray[Any]:
    """Return what each cell stands for, or the texts if some label is unknown."""
    if not labels or not set(cells) <= {"", *labels}:
        return as_texts(cells)
    missing = "" if any(isinstance(label, str) for label in labels.values()) else np.nan
    return np.array([labels.get(cell, missing) for cell in cells])
