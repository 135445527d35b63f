"""Many atoms (cases million and ten-million), one supercell, and the perovskites' many elements."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ase.io
import numpy as np
from ase import Atoms
from bench_linalg import gemm_rate
from harness import GIB, Bench, Row, Run, at_least, at_most, cost, require_close
from harness.structures import read_set
from jobs import CSD, featurize, fit, fresh_run, needed_width, stored_width, write_config

ACTIVE = 1000
NEW_COLUMNS = {"novelty", "group", "duplicate_of"} | {
    f"{CSD.target}_{part}" for part in ("low", "high", "excess")
}
RATTLE = 0.02  # Å


def write_rattled(path: Path, frames: list[Atoms], copies: int) -> int:
    """Writes copies of the frames with noise on the positions, and returns the number of atoms."""
    rng = np.random.default_rng(0)
    templates = []
    for frame in frames:
        lattice = " ".join(map(str, frame.cell.array.flat))
        head = (
            f'{len(frame)}\nLattice="{lattice}" Properties=species:S:1:pos:R:3:{CSD.target}:R:1\n'
        )
        rows = zip(frame.symbols, frame.arrays[CSD.target], strict=True)
        templates.append(head + "".join(f"{symbol} %.6f %.6f %.6f {y}\n" for symbol, y in rows))
    with path.open("w") as file:
        for frame, template in list(zip(frames, templates, strict=True)) * copies:
            positions = frame.positions + rng.normal(0, RATTLE, (len(frame), 3))
            file.write(template % tuple(positions.ravel().tolist()))
    return copies * sum(map(len, frames))


def memory(work: str, run: Run) -> Row:
    return Row(f"Peak memory, {work}", run.peak / GIB, at_most(2), run, unit="GiB")


def atom_map(bench: Bench, path: Path, active: int) -> dict[str, Any]:
    config = CSD.config(bench)
    config["input"], config["samples"] = {"files": [path.name]}, {"level": "atom"}
    config["split"]["by"], config["model"]["active"] = "structure", active
    return config


def require_columns(bench: Bench, names: set[str]) -> None:
    with (bench.work / "out" / "map.csv").open() as file:
        if missing := names - set(file.readline().strip().split(",")):
            raise AssertionError(f"map.csv lacks {', '.join(sorted(missing))}")


def many_atoms(bench: Bench, frames: list[Atoms]) -> Iterator[Row]:
    """The model is the first release's, one for all elements, with every column added since."""
    path, runs = bench.work / "rattled.xyz", []
    config = atom_map(bench, path, ACTIVE)
    with_columns = config | {"targets": [{"name": CSD.target, "baseline": "elements"}]}
    for copies in (2, 20):
        atoms = write_rattled(path, frames, copies)
        settings = ["split.group=auto", "output.write=[map, metrics, findings]"]
        runs.append(fit(bench, with_columns, *settings))
    require_columns(bench, NEW_COLUMNS)
    tenth, whole = runs
    work = f"atom map of {atoms:,} atoms, {ACTIVE} active"
    yield memory(work, whole)
    yield cost(f"Time, {work}", whole, "a tenth", tenth, 12)
    if release := bench.release():
        before, name = fit(bench, config, program=release), "the first release"
        yield cost(f"Time with all new columns, {work}", whole, name, before, 1)
        share = whole.peak / before.peak
        yield Row(f"Memory with all new columns, {work}", share, at_most(1), whole, name, before)

    # A training atom needs its kernel row twice, whitening and a rank-one update.
    # A test atom needs its row, and whitening for the projection loss.
    active, passes = whole.result["n_active"], 2 * whole.result["n_train"] + whole.result["n_test"]
    widths = {"all columns": stored_width(bench, CSD), "non-zero columns": needed_width(bench, CSD)}
    for columns, width in widths.items():
        share = passes * active * (2 * width + active) / whole.seconds / gemm_rate(bench)
        name = f"Rate over the whole run, {work}, counting {columns}"
        yield Row(name, share, at_least(0.5), whole, "our GEMM rate")


def ten_million(bench: Bench, frames: list[Atoms]) -> Row:
    """Small features and few active samples keep this short; a sample takes as much memory."""
    path = bench.work / "rattled.xyz"
    atoms = write_rattled(path, frames, 2 if bench.quick else 155)
    config = atom_map(bench, path, 50) | {
        "targets": [{"name": CSD.target, "baseline": "elements"}],
        "soap": {"cutoff": 3, "n_max": 2, "l_max": 1},
        "output": {},
    }
    command = ["run", write_config(bench, config), "--set=model.predictor=ridge"]
    run = fresh_run(bench, *command, "--max-memory=1GiB")
    require_close("samples", [run.result["n_train"] + run.result["n_test"]], [atoms], 0)
    features = run.result["n_features"]
    work = f"Peak memory, {atoms:,} atoms with {features} features, 50 active, every output"
    return Row(work, run.peak / GIB, at_most(1), run, unit="GiB")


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
    if bench.wants("million"):
        yield from many_atoms(bench, frames)
    if bench.wants("ten-million"):
        yield ten_million(bench, frames)
    if bench.wants("supercell"):
        yield huge_structure(bench, frames[0])
    if bench.wants("perovskites"):
        yield from many_elements(bench)
