"""Full neighbour lists with their vectors, against vesin, on one thread."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from ase import Atoms
from harness import Bench, Row, fastest, require_close, speedup
from harness.structures import load, read_set, save

REPEATS = 3


def vesin(path: str, cutoff: float) -> dict[str, Any]:
    """Reuses one calculator and its buffers, as we do."""
    from vesin import NeighborList

    systems = [(frame.positions, frame.cell.array, frame.pbc) for frame in load(path)]
    calculator = NeighborList(cutoff=cutoff, full_list=True, n_threads=1)

    def count() -> int:
        return sum(len(calculator.compute(*system, "ijD", copy=False)[0]) for system in systems)

    seconds, pairs = fastest(REPEATS, count)
    first, second, vectors = calculator.compute(*systems[-1], "ijD", copy=False)
    checksum = np.sum((first % 7 + 1) * (second % 5 + 1) * np.linalg.norm(vectors, axis=1))
    return {"seconds": seconds, "pairs": pairs, "checksum": float(checksum)}


def compare(bench: Bench, name: str, frames: list[Atoms], cutoff: float) -> Row:
    path = save(bench, frames)
    us = bench.driver("soap", "-cutoff", cutoff, "-repeats", REPEATS, path, threads=1)
    them = bench.peer(vesin, path, cutoff, threads=1)
    require_close(f"{name}: pairs", us.result["pairs"], them.result["pairs"], 0)
    require_close(f"{name}: vectors", us.result["checksum"], them.result["checksum"], 1e-10)
    return speedup(f"Neighbours, {name}, {cutoff} Å", us, "vesin", them, 1)


def run(bench: Bench) -> Iterator[Row]:
    step = 20 if bench.quick else 1
    yield compare(bench, "carbon", read_set(bench, "carbon", step), 4.0)
    crystals = read_set(bench, "csd1000r", step)
    yield compare(bench, "csd1000r", crystals, 5.0)
    copies = int(np.ceil((1e5 / step / len(crystals[0])) ** (1 / 3)))
    large = crystals[0].repeat(copies)
    yield compare(bench, f"one structure of {len(large):,} atoms", [large], 5.0)
