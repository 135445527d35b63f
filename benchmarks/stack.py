"""A job done with ASE, DScribe and scikit-matter, as a skilled user would do it.

The kernel and the ridge fit are computed once for all α, and the descriptors only
for the sampled atoms, in forked workers. The samples and their split come from our map.csv.
"""

import csv
import multiprocessing
import os
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from ase import Atoms
from dscribe.descriptors import SOAP
from harness import Bench
from harness.structures import read_set
from jobs import SIGMA, Job
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve
from skmatter.decomposition import KernelPCovR
from skmatter.preprocessing import StandardFlexibleScaler

Matrix = NDArray[np.float64]

ALPHAS = [step / 20 for step in range(21)]

# What the forked workers inherit.
shared: dict[str, Any] = {}


def read_map(path: str) -> list[dict[str, str]]:
    with Path(path).open(newline="") as file:
        return list(csv.DictReader(file))


def values_of(frame: Atoms) -> dict[str, Any]:
    return {**frame.info, **frame.arrays, **(frame.calc.results if frame.calc else {})}


def describe_frame(task: tuple[int, list[int]]) -> Matrix:
    """Returns the unit vectors of some atoms of a frame, or else the mean of all."""
    frame, atoms = task
    vectors: Matrix = shared["soap"].create(shared["frames"][frame], centers=atoms or None)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors if atoms else vectors.mean(axis=0, keepdims=True)


def describe(job: Job, samples: list[dict[str, str]]) -> tuple[Matrix, Matrix]:
    """Returns the features and the target of the samples."""
    frames = read_set(Bench(Path(), quick=False), job.name)
    centres: dict[int, list[int]] = defaultdict(list)
    for sample in samples:
        centres[int(sample["frame"])] += [int(sample["atom"])] if job.atoms else []
    species = sorted({int(number) for frame in frames for number in frame.numbers})
    periodic = bool(frames[0].pbc.any())
    shared["frames"] = frames
    shared["soap"] = SOAP(
        job.cutoff, job.n_max, job.l_max, SIGMA, species=species, periodic=periodic
    )
    with multiprocessing.get_context("fork").Pool(int(os.environ["OMP_NUM_THREADS"])) as pool:
        x = np.vstack(pool.map(describe_frame, centres.items()))

    def target(frame: Any, atoms: list[int]) -> Any:
        values = values_of(frame)
        return values[job.target][atoms] if atoms else [values[job.target]]

    return x, np.concatenate([target(frames[i], atoms) for i, atoms in centres.items()])[:, None]


def rbf(a: Matrix, b: Matrix, gamma: float) -> Matrix:
    """Works in place, which is faster than scikit-learn's rbf_kernel."""
    k: Matrix = a @ b.T
    k *= 2 * gamma
    k -= gamma * np.einsum("ij,ij->i", a, a)[:, None]
    k -= gamma * np.einsum("ij,ij->i", b, b)
    return np.exp(k, out=k)


def kpcovr(
    gamma: float,
    regularization: float,
    x: Matrix,
    y: Matrix,
    train: NDArray[np.bool_],
    alphas: Sequence[float],
) -> dict[str, Any]:
    """Returns both test losses at each α, the map with its predictions at the middle one, and the
    ridge's predictions.
    """
    y_scaler = StandardFlexibleScaler(column_wise=True).fit(y[train])
    x, y = StandardFlexibleScaler().fit(x[train]).transform(x), y_scaler.transform(y)
    x_train = x[train]
    k_train, k_test = rbf(x_train, x_train, gamma), rbf(x[~train], x_train, gamma)
    means = k_train.mean(axis=0)
    scale = 1 / (1 - means.mean())
    self_test = scale * (1 - 2 * k_test.mean() + means.mean())
    for k in (k_train, k_test):
        k -= k.mean(axis=1, keepdims=True)
        k -= means - means.mean()
        k *= scale

    ridged = k_train.copy()
    ridged.flat[:: len(ridged) + 1] += regularization
    weights = cho_solve(cho_factor(ridged.T, overwrite_a=True, check_finite=False), y[train])
    del ridged
    fitted = k_train @ weights
    ridge = np.empty_like(y)
    ridge[train], ridge[~train] = fitted, k_test @ weights

    found: dict[str, Any] = {"losses": [], "ridge": y_scaler.inverse_transform(ridge)}
    for alpha in alphas:
        model = KernelPCovR(
            alpha, 2, svd_solver="arpack", regressor="precomputed", kernel="precomputed"
        )
        model.fit(k_train, fitted, weights)
        t = np.empty((len(x), 2))
        t[train], t[~train] = k_train @ model.pkt_, k_test @ model.pkt_
        g = model.pt__
        predicted = t @ (g @ y[train])
        kept = 2 * (k_test @ g.T) - t[~train] @ (model.ptk_ @ g.T)
        projection = self_test - (kept * t[~train]).sum(axis=1).mean()
        found["losses"].append([((y - predicted)[~train] ** 2).mean(), projection])
        if alpha == alphas[len(alphas) // 2]:
            t *= np.sign([max(axis, key=abs) for axis in t[train].T])
            found["map"] = np.hstack([t, y_scaler.inverse_transform(predicted)])
    return found


def from_file(settings: dict[str, Any], our_map: str, sweep: bool) -> dict[str, Any]:
    """Times the job from the file to a CSV of the map. Importing the libraries is not counted."""
    job, samples = Job(**settings), read_map(our_map)
    train = np.array([sample["split"] == "train" for sample in samples])
    start = time.perf_counter()
    x, y = describe(job, samples)
    found = kpcovr(job.gamma, job.regularization, x, y, train, ALPHAS if sweep else [0.5])
    np.savetxt("stack_map.csv", np.hstack([found["map"], y]), delimiter=",")
    seconds = time.perf_counter() - start
    r2 = 1 - ((found["map"][:, 2:] - y)[~train] ** 2).mean() / y[~train].var()
    return {"seconds": seconds, "r2": r2}


def from_features(settings: dict[str, Any], features: str, our_map: str) -> dict[str, Any]:
    """Fits our features, since DScribe's differ by convention, so that answers can be compared."""
    job, samples = Job(**settings), read_map(our_map)
    train = np.array([sample["split"] == "train" for sample in samples])
    y = np.array([[float(sample[job.target])] for sample in samples])
    found = kpcovr(job.gamma, job.regularization, np.load(features), y, train, ALPHAS)
    return {"map": found["map"].tolist(), "losses": found["losses"]}
