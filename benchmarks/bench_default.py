"""The whole of `pipeline map`: against the first release, one thread, and a Python stack."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import tuned_stack
from harness import Bench, Row, Run, best_of, cost, speedup
from jobs import default_map


@dataclass(frozen=True)
class Case:
    name: str
    target: str
    most_of_release: float = 3
    repeats: int = 1
    has_stack: bool = True


CASES = [
    Case("carbon", "energy_per_atom", repeats=2),
    Case("solvents", "energy_xtb", repeats=2),
    Case("qm9", "U0"),
    Case("csd1000r", "CS_total", most_of_release=1, has_stack=False),
]


def against_stack(bench: Bench, case: Case, ours: Run) -> Row:
    """Compares with the run whose outputs are in out/, on its split and its size of basis."""
    config = (bench.work / "out" / "config.yaml").read_text(encoding="utf-8")
    errors = ours.result["targets"][case.target]
    task = {"name": case.name, "target": case.target, "total": "mae_per_atom" in errors}
    task |= {key: int(size) for key, size in re.findall(r"\b([nl]_max): (\d+)", config)}
    theirs = bench.peer(tuned_stack.from_file, task, "out/map.csv")
    if not theirs.result["mae"] < errors["baseline_mae"]:
        raise AssertionError(f"{case.name}: the stack learns nothing from the geometry")
    peer = f"Python stack (MAE {theirs.result['mae']:.3g}, {theirs.result['tried']} feature sets)"
    return speedup(f"Default map, {case.name} (MAE {errors['mae']:.3g})", ours, peer, theirs, 20)


def rows(bench: Bench, case: Case) -> Iterator[Row]:
    settings = ["input.frames=::20"] if bench.quick else []

    def timed(threads: int = 2, program: Path | None = None) -> Run:
        return best_of(
            1 if bench.quick else case.repeats,
            lambda: default_map(
                bench, case.name, case.target, *settings, threads=threads, program=program
            ),
        )

    ours = timed()
    if case.has_stack:
        yield against_stack(bench, case, ours)
    if release := bench.release():
        work, before = f"Time of the default map, {case.name}", timed(program=release)
        yield cost(work, ours, "the first release", before, case.most_of_release)
    one_thread = timed(threads=1)
    if one_thread.result["targets"] != ours.result["targets"]:
        raise AssertionError(f"{case.name}: the errors depend on the number of threads")
    yield speedup(f"Two threads, {case.name}", ours, "one thread", one_thread, 1.7)


def run(bench: Bench) -> Iterator[Row]:
    for case in CASES[1:2] if bench.quick else CASES:  # solvents takes every branch of the stack
        if bench.wants(case.name):
            yield from rows(bench, case)
