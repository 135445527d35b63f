"""The results of `compare`."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from soapmap._command import needs
from soapmap._table import as_numbers_or_texts, read_table

if TYPE_CHECKING:
    import pandas as pd


class Comparison(Mapping[str, dict[str, Any]]):
    """The metrics of each method, by its name. `columns` holds compare.csv."""

    def __init__(self, folder: Path, text: str) -> None:
        results = json.loads((folder / "compare.json").read_bytes())
        self.methods: list[dict[str, Any]] = results["methods"]
        self.active_sweep: list[dict[str, Any]] = results.get("active_sweep") or []
        cells = read_table(folder / "compare.csv")
        self.columns = {name: as_numbers_or_texts(column) for name, column in cells.items()}
        self._text = text.rstrip()

    def to_pandas(self) -> pd.DataFrame:
        """Return a row for each method."""
        with needs("pandas", "for a DataFrame"):
            import pandas as pd

        return pd.DataFrame(self.columns)

    def __getitem__(self, name: str) -> dict[str, Any]:
        return {method["name"]: method for method in self.methods}[name]

    def __iter__(self) -> Iterator[str]:
        return (method["name"] for method in self.methods)

    def __len__(self) -> int:
        return len(self.methods)

    def __repr__(self) -> str:
        return self._text
