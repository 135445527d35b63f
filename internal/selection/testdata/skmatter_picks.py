"""Write skmatter.json: small matrices, and the rows that scikit-matter picks from them."""

import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from skmatter.sample_selection import CUR, FPS


def case(name: str, rows: int, rank: int, width: int) -> dict[str, Any]:
    """The matrix is stored as two factors of small integers, to keep the file short."""
    rng = np.random.default_rng(0)
    left = np.round(rng.normal(size=(rows, rank)) * np.linspace(30, 5, rank)).astype(int)
    right = rng.integers(-9, 10, size=(rank, width))
    x = (left @ right).astype(float)
    fps = FPS(n_to_select=rows // 2, initialize=0).fit(x)
    cur = CUR(n_to_select=rank - 2).fit(x)
    return {
        "name": name,
        "left": left.tolist(),
        "right": right.tolist(),
        "fps": fps.selected_idx_.tolist(),
        "cur": cur.selected_idx_.tolist(),
    }


if __name__ == "__main__":
    cases = [case("tall", 200, 16, 16), case("wide", 30, 14, 50), case("low rank", 90, 10, 40)]
    reference = {"skmatter": version("skmatter"), "cases": cases}
    text = json.dumps(reference, separators=(",", ":"))
    Path(__file__).with_name("skmatter.json").write_text(text + "\n")
