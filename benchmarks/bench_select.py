"""The test errors of a model that is given picked structures, against as many random ones.

Each seed deals a data set into a test third, a small start and a pool. Every method adds the same
number of the pool to the start, and the default model is fitted to the result.
"""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass

import ase.io
import numpy as np
from ase import Atoms
from harness import Bench, Row
from harness.structures import read_set
from numpy.typing import NDArray

SEEDS = 5
METHODS = {
    "fps": ["--known", "start.xyz"],
    "fps on atoms": ["--known", "start.xyz", "--set", "samples.level=atom"],
    "novelty": ["--method", "novelty", "--model", "start"],
}


@dataclass(frozen=True)
class Study:
    name: str
    target: str
    start: int
    picks: int


STUDIES = [Study("silicon", "energy", 15, 30), Study("solvents", "energy_xtb", 30, 70)]


def fit(bench: Bench, study: Study, name: str, frames: list[Atoms]) -> None:
    ase.io.write(bench.work / f"{name}.xyz", frames)
    settings = ["--set", "split.test_fraction=0", "--set", "output.write=[model]"]
    bench.pipeline("map", f"{name}.xyz", "--target", study.target, "--out", name, *settings)


def errors(bench: Bench, study: Study, train: list[Atoms], test: list[Atoms]) -> list[float]:
    """Returns the mean and the largest error on the test set, in meV per atom."""
    fit(bench, study, "train", train)
    rows = csv.DictReader(io.StringIO(bench.pipeline("project", "train", "test.xyz").stdout))
    misses = [float(row[f"{study.target}_pred"]) - float(row[study.target]) for row in rows]
    per_atom = 1000 * np.abs(misses) / [len(frame) for frame in test]
    return [per_atom.mean(), per_atom.max()]


def trial(bench: Bench, study: Study, frames: list[Atoms], seed: int) -> dict[str, list[float]]:
    dealt = [frames[i] for i in np.random.default_rng(seed).permutation(len(frames))]
    test, rest = dealt[: len(dealt) // 3], dealt[len(dealt) // 3 :]
    start, pool = rest[: study.start], rest[study.start :]
    ase.io.write(bench.work / "test.xyz", test)
    ase.io.write(bench.work / "pool.xyz", pool)
    fit(bench, study, "start", start)
    added = {"random": pool[: study.picks]}
    for method, flags in METHODS.items():
        text = bench.pipeline("select", "pool.xyz", "--count", study.picks, *flags).stdout
        picks = [
            frame.info["source_frame"] for frame in ase.io.iread(io.StringIO(text), format="extxyz")
        ]
        if len(set(picks)) != study.picks:
            raise AssertionError(f"{study.name}: {method} made {len(set(picks))} different picks")
        added[method] = [pool[i] for i in picks]
    return {method: errors(bench, study, start + new, test) for method, new in added.items()}


def compare(work: str, picked: NDArray[np.float64], random: NDArray[np.float64]) -> Row:
    """Returns the ratio of an error's means over the seeds; below 1, picking helps."""
    wins = f"lower in {np.sum(picked < random)} of {len(random)} seeds"
    against = f"random: {random.mean():.3g} meV/atom"
    ratio = float(picked.mean() / random.mean())
    return Row(f"{work}: {picked.mean():.3g} meV/atom, {wins}", ratio, against=against)


def run(bench: Bench) -> Iterator[Row]:
    for study in [Study("solvents", "energy_xtb", 15, 10)] if bench.quick else STUDIES:
        frames = [f for f in read_set(bench, study.name, 15 if bench.quick else 1) if len(f) > 1]
        trials = [trial(bench, study, frames, seed) for seed in range(1 if bench.quick else SEEDS)]
        found = {method: np.array([t[method] for t in trials]) for method in trials[0]}
        for method in METHODS:
            for k, error in enumerate(["mean error", "largest error"]):
                work = f"{study.name}, {study.start} + {study.picks} by {method}, {error}"
                yield compare(work, found[method][:, k], found["random"][:, k])
