"""Many atoms, one huge structure, and many elements."""

from collections.abc import Iterator
from pathlib import Path

import ase.io
import numpy as np
from ase import Atoms
from bench_linalg import gemm_rate
from harness import GIB, Bench, Row, Run, at_least, at_most, require_close
from harness.structures import read_set
from jobs import CSD, featurize, fit, needed_width, stored_width

ACTIVE = 1000
RATTLE = 0.02  # Å


def write_rattled(path: Path, frames: list[Atoms], copies: int) -> int:
    """Writes copies of the frames with noise on the positions, and returns the number of atoms."""
    rng = np.random.default_rng(0)
    with path.open("w") as file:
        for frame in frames * copies:
            lattice = " ".join(map(str, frame.cell.array.flat))
            properties = f"species:S:1:pos:R:3:{CSD.target}:R:1"
            file.write(f'{len(frame)}\nLattice="{lattice}" Properties={properties}\n')
            positions = frame.positions + rng.normal(0, RATTLE, (len(frame), 3))
            table = np.column_stack([positions, frame.arrays[CSD.target]]).tolist()
            for symbol, (x, y, z, value) in zip(frame.get_chemical_symbols(), table, strict=True):
                file.write(f"{symbol} {x:.6f} {y:.6f} {z:.6f} {value}\n")
    return copies * sum(map(len, frames))


def memory(work: str, run: Run) -> Row:
    return Row(f"Peak memory, {work}", run.peak / GIB, at_most(2), run, unit="GiB")


def many_atoms(bench: Bench, frames: list[Atoms]) -> Iterator[Row]:
    path, runs = bench.work / "rattled.xyz", []
    config = CSD.config(bench) | {"input": {"files": [path.name]}, "samples": {"level": "atom"}}
    for copies in (2, 20):
        atoms = write_rattled(path, frames, copies)
        runs.append(fit(bench, config, f"model.active={ACTIVE}", "split.by=structure"))
    tenth, whole = runs
    work = f"atom map of {atoms:,} atoms, {ACTIVE} active"
    yield memory(work, whole)
    yield Row(f"Time, {work}", whole.seconds / tenth.seconds, at_most(12), whole, "a tenth", tenth)

    # A training atom needs its kernel row twice, whitening and a rank-one update.
    # A test atom needs its row, and whitening for the projection loss.
    active, passes = whole.result["n_active"], 2 * whole.result["n_train"] + whole.result["n_test"]
    widths = {"all columns": stored_width(bench, CSD), "non-zero columns": needed_width(bench, CSD)}
    for columns, width in widths.items():
        share = passes * active * (2 * width + active) / whole.seconds / gemm_rate(bench)
        name = f"Rate over the whole run, {work}, counting {columns}"
        yield Row(name, share, at_least(0.5), whole, "our GEMM rate")


def huge_structure(bench: Bench, cell: Atoms) -> Row:
    """A supercell has the mean vector of its cell."""
    repeat = int(np.ceil(((10_000 if bench.quick else 1_000_000) / len(cell)) ** (1 / 3)))
    vectors = []
    for structure in (cell, cell.repeat(repeat)):
        ase.io.write(bench.work / "one.xyz", structure, columns=["symbols", "positions"])
        config = {"input": {"files": ["one.xyz"]}, "soap": CSD.config(bench)["soap"]}
        run, features = featurize(bench, config)
        vectors.append(np.load(features))
    require_close("the supercell's mean vector", vectors[1], vectors[0], 1e-6)
    return memory(f"one structure of {len(structure):,} atoms, featurized and pooled", run)


def many_elements(bench: Bench) -> Iterator[Row]:
    files = [str(bench.data("perovskites.xyz.gz"))]
    config = {
        "input": {"files": files, "frames": "::10" if bench.quick else "::1"},
        "targets": ["heat_all"],
        "soap": {"cutoff": 5.0, "n_max": 4, "l_max": 3, "sigma": 0.4},
    }
    run = fit(bench, config)
    r2 = run.result["targets"]["heat_all"]["r2"]
    yield Row("Test R², perovskites (56 elements)", r2, at_least(0.93), run, unit="")
    yield memory("perovskites", run)


def run(bench: Bench) -> Iterator[Row]:
    frames = read_set(bench, CSD.name, 50 if bench.quick else 1)
    yield from many_atoms(bench, frames)
    yield huge_structure(bench, frames[0])
    yield from many_elements(bench)
