"""Read the command's CSV files."""

import csv
import re
from collections.abc import Sequence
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


def as_kind(cells: Sequence[str], kind: str) -> NDArray[Any]:
    """Return labels as the kind of array that they came from. Gaps make them floats."""
    if kind == "b":
        cells = [cell and str(int(cell[0] in "tT1")) for cell in cells]
    if kind in "ib" and all(cell.lstrip("-").isdigit() for cell in cells):
        return np.array(list(map(int, cells))).astype(bool if kind == "b" else np.int64)
    return as_numbers_or_texts(cells) if kind in "ibf" else as_texts(cells)
