"""Report how well local from global recovers the carbon example's per-atom energies.

The fit sees only each crystal's total energy. The potential that made the example also assigns an
energy to each atom, and this script compares the two on the test crystals. Needs `pip install ase`.
"""

import argparse
import csv
import subprocess
import tempfile
from pathlib import Path

import ase.io
import numpy as np
from numpy.typing import NDArray

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "carbon"

Array = NDArray[np.float64]


def held_out_atoms(pipeline: str) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as out:
        command = [pipeline, "run", str(EXAMPLE / "local.yaml"), "--out", out, "--quiet"]
        subprocess.run(
            [*command, "--set=output.write=[map]"], check=True, stdout=subprocess.DEVNULL
        )
        with (Path(out) / "map.csv").open(encoding="utf-8", newline="") as file:
            return [row for row in csv.DictReader(file) if row["split"] == "test"]


def crystal_means(values: Array, frames: NDArray[np.int64]) -> Array:
    """Give each atom the mean of its crystal."""
    return np.asarray(np.bincount(frames, values)[frames] / np.bincount(frames)[frames])


def print_row(label: str, estimate: Array, truth: Array) -> None:
    error = np.mean((estimate - truth) ** 2)
    correlation = np.corrcoef(estimate, truth)[0, 1]
    print(f"| {label} | {np.sqrt(error):.3f} | {1 - error / truth.var():.3f} | {correlation:.3f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pipeline", default="pipeline", help="the command, if not on PATH")
    rows = held_out_atoms(parser.parse_args().pipeline)
    known = [c.arrays["atomic_energy"] for c in ase.io.iread(EXAMPLE / "structures.xyz")]
    frames = np.array([int(row["frame"]) for row in rows])
    truth = np.array([known[int(row["frame"])][int(row["atom"])] for row in rows])
    shares = np.array([float(row["energy"]) for row in rows])
    even = crystal_means(truth, frames)

    print(f"| {len(rows)} test atoms | RMSE (eV) | R² | Correlation |\n|---|---|---|---|")
    print_row("The partition", shares, truth)
    print_row("The true total, shared evenly", even, truth)
    print_row(
        "The partition, within crystals", shares - crystal_means(shares, frames), truth - even
    )


if __name__ == "__main__":
    main()
