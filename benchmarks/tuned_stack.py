"""The default job with ASE, DScribe, scikit-learn, scikit-matter, chemiscope and matplotlib.

It does less than soapmap: it is told whether the target is a total, and makes no intervals,
novelty, findings, report or sweep of the whole map over α. The split comes from our map.csv.
"""

import multiprocessing
import os
import time
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import chemiscope
import numpy as np
from ase import Atoms
from dscribe.descriptors import SOAP
from harness import Bench
from harness.structures import read_set
from matplotlib.figure import Figure
from numpy.typing import NDArray
from sklearn.linear_model import LinearRegression
from sklearn.utils.extmath import randomized_svd
from stack import ALPHAS, Matrix, kpcovr, read_map, shared, values_of
from stack_search import Features, Ridge, choose_features, tune

SEARCH_SAMPLES, SEARCH_CENTRES = 800, 16_000
VARIETY_FRAMES, VARIETY_AXES, VARIETY_COLUMNS, VARIETY_WEIGHT = 200, 64, 1000, 0.1


@dataclass(frozen=True)
class Task:
    name: str
    target: str
    total: bool
    n_max: int
    l_max: int


class Variety(NamedTuple):
    axes: Matrix
    origin: Matrix
    pairs: NDArray[np.intp]


@cache
def calculator(task: Task, features: Features) -> SOAP:
    scaling = {"function": "pow", "c": 1, "d": 1, "m": 6, "r0": features.scale}
    return SOAP(
        features.cutoff,
        task.n_max,
        task.l_max,
        features.sigma,
        weighting=scaling if features.scale else None,
        species=shared["species"].tolist(),
        periodic=bool(shared["frames"][0].pbc.any()),
    )


def centres(task: Task, features: Features, index: int) -> tuple[Matrix, Matrix]:
    """Returns a frame's vectors, and the factors that normalise them."""
    vectors: Matrix = calculator(task, features).create(shared["frames"][index])
    return vectors, 1 / np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def pooled(task: Task, features: Features, variety: Variety | None, index: int) -> Matrix:
    frame, (vectors, factors) = shared["frames"][index], centres(task, features, index)
    weights = factors / len(frame)
    if features.by_element:
        weights = weights * (frame.numbers == shared["species"][:, None])
    mean = np.ravel(weights @ vectors)
    if variety is None:
        return mean
    z = factors[:, None] * (vectors @ variety.axes) - variety.origin
    return np.concatenate([mean, (z.T @ z).flat[variety.pairs] / len(frame)])


def fit_variety(task: Task, features: Features, rows: list[int]) -> Variety:
    """Takes the principal axes of about 2,000 centres, as docs/soap.md describes."""
    random, rows = np.random.default_rng(0), rows[:VARIETY_FRAMES]
    each = (centres(task, features, row) for row in rows)
    x = np.vstack([random.permutation(v * f[:, None])[: 2048 // len(rows)] for v, f in each])
    mean = x.mean(axis=0)
    _, singular, axes = randomized_svd(x - mean, VARIETY_AXES, n_iter=2, random_state=0)
    scaled = axes.T * (singular / singular[0]) ** -0.4
    pairs = np.argsort(-np.triu(np.outer(singular, singular)), axis=None)[:VARIETY_COLUMNS]
    return Variety(scaled, mean @ scaled, pairs)


def choose_alpha(x: Matrix, y: Matrix, ridge: Ridge) -> float:
    """Takes the least sum of both losses on a held-out fifth."""
    train = np.arange(len(x)) % 5 > 0
    losses = kpcovr(ridge.gamma, ridge.regularization, x, y, train, ALPHAS)["losses"]
    return ALPHAS[int(np.argmin(np.sum(losses, axis=1)))]


def publish(frames: list[Atoms], columns: dict[str, Matrix], test: NDArray[np.bool_]) -> None:
    table = np.column_stack(list(columns.values()))
    np.savetxt("stack_map.csv", table, delimiter=",", header=",".join(columns))
    properties = {name: {"target": "structure", "values": x} for name, x in columns.items()}
    chemiscope.write_input("stack.json.gz", structures=frames, properties=properties)
    on_map, parity = Figure(), Figure()
    dots = on_map.subplots().scatter(columns["t1"], columns["t2"], 4, columns["excess"])
    on_map.colorbar(dots)
    parity.subplots().plot(columns["value"][test], columns["predicted"][test], ".")
    for name, figure in {"map": on_map, "parity": parity}.items():
        for ending in ("png", "pdf"):
            figure.savefig(f"stack_{name}.{ending}", dpi=200)


def from_file(settings: dict[str, Any], our_map: str) -> dict[str, Any]:
    """Times the job from the file to its outputs. Importing the libraries is not counted."""
    task = Task(**settings)
    samples = [sample for sample in read_map(our_map) if sample["split"] != "excluded"]
    train = np.array([sample["split"] == "train" for sample in samples])
    stride = int(samples[-1]["frame"]) - int(samples[-2]["frame"])
    start = time.perf_counter()

    every = read_set(Bench(Path(), quick=False), task.name, stride)
    shared["frames"] = frames = [every[int(sample["frame"]) // stride] for sample in samples]
    shared["species"] = species = np.unique(np.concatenate([f.numbers for f in frames]))
    counts = np.array([np.bincount(f.numbers, minlength=species[-1] + 1)[species] for f in frames])
    sizes = counts.sum(axis=1, keepdims=True)
    values = np.array([[values_of(frame)[task.target]] for frame in frames])
    divisor, shares = sizes if task.total else 1, counts / sizes
    y = values / divisor
    baseline = LinearRegression(fit_intercept=False).fit(shares[train], y[train]).predict(shares)
    y -= baseline

    drawn = np.random.default_rng(0).permutation(np.flatnonzero(train))
    few = drawn[np.cumsum(sizes[drawn]) <= SEARCH_CENTRES][:SEARCH_SAMPLES]
    variety_of = cache(lambda features: fit_variety(task, features, few.tolist()))
    with multiprocessing.get_context("fork").Pool(int(os.environ["OMP_NUM_THREADS"])) as pool:

        def describe(rows: NDArray[np.intp], features: Features) -> Matrix:
            variety = variety_of(features) if features.variety else None
            x = np.array(pool.map(partial(pooled, task, features, variety), rows.tolist()))
            if variety is not None:
                plain, added = np.hsplit(x, [-len(variety.pairs)])
                added *= VARIETY_WEIGHT * np.sqrt(plain.var(axis=0).sum() / added.var(axis=0).sum())
            return x.compress(x.any(axis=0), axis=1)

        features, ridge, tried = choose_features(partial(describe, few), y[few], len(species))
        x = describe(np.arange(len(frames)), features)

    more = drawn[: min(max(1200, len(drawn) // 3), 2000)]
    ridge = tune(x[more], y[more], ridge)
    alpha = choose_alpha(x[few], y[few], ridge)
    found = kpcovr(ridge.gamma, ridge.regularization, x, y, train, [alpha])
    predicted = (found["ridge"] + baseline) * divisor
    columns = {"t1": found["map"][:, 0], "t2": found["map"][:, 1], "excess": y[:, 0]}
    publish(frames, columns | {"value": values[:, 0], "predicted": predicted[:, 0]}, ~train)
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "mae": np.abs(predicted - values)[~train].mean(), "tried": tried}
