"""The search of the tuned Python stack: features, γ and λ, by leave-one-out errors.

It walks the grids that soapmap walks, on subsamples of the same size.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy.linalg import LinAlgError, cholesky
from scipy.linalg.lapack import dtrtri
from sklearn.metrics.pairwise import euclidean_distances
from sklearn.preprocessing import KernelCenterer
from stack import Matrix

T = TypeVar("T")

GAMMAS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10]
LAMBDAS = [10.0**power for power in range(-9, 3)]
AXES: dict[str, Sequence[Any]] = {
    "scale": [0, 3, 2, 1.5],
    "cutoff": [3, 3.5, 4, 5, 6],
    "sigma": [0.15, 0.2, 0.3, 0.4, 0.55],
}
STEP_GAIN, VARIETY_GAIN, BY_ELEMENT_GAIN = 0.01, 0.02, 0.08


class Features(NamedTuple):
    scale: float = 0  # of the radial scaling; 0 is none
    cutoff: float = 4
    sigma: float = 0.3
    by_element: bool = False
    variety: bool = False


class Ridge(NamedTuple):
    error: float
    gamma: float
    regularization: float


def downhill(grid: Sequence[T], start: T, error: Callable[[T], float], gain: float = 0) -> T:
    """Goes up the grid while the error falls, or else down."""
    best = first = grid.index(start)
    for step in (1, -1):
        while 0 <= best + step < len(grid):
            if not error(grid[best + step]) < (1 - gain) * error(grid[best]):
                break
            best += step
        if best != first:
            break
    return grid[best]


def leave_one_out(kernel: Matrix, y: Matrix, regularization: float) -> float:
    """Takes one factor for each λ: the few that a walk visits cost less than an eigh."""
    ridged = kernel + 1  # a constant stands for the intercept that centring took out
    ridged.flat[:: len(y) + 1] += regularization
    try:
        factor = cholesky(ridged.T, lower=True, overwrite_a=True, check_finite=False)
    except LinAlgError:
        return np.inf
    inverse, _ = dtrtri(factor, lower=True, overwrite_c=True)
    diagonal = np.einsum("ij,ij->j", inverse, inverse)
    return float(np.abs(inverse.T @ (inverse @ y[:, 0]) / diagonal).mean())


def tune(x: Matrix, y: Matrix, start: Ridge, gammas: Sequence[float] = GAMMAS) -> Ridge:
    distances = euclidean_distances(x - x.mean(axis=0), squared=True)
    distances *= 2 / distances.mean()

    @cache
    def at(gamma: float) -> Ridge:
        kernel = KernelCenterer().fit_transform(np.exp(-gamma * distances))
        kernel /= kernel.diagonal().mean()
        error = cache(lambda regularization: leave_one_out(kernel, y, regularization))
        best = downhill(LAMBDAS, start.regularization, error)
        return Ridge(error(best), gamma, best)

    return at(downhill(gammas, start.gamma, lambda gamma: at(gamma).error))


def choose_features(
    describe: Callable[[Features], Matrix], y: Matrix, elements: int
) -> tuple[Features, Ridge, int]:
    """Returns the best features, their ridge, and the number that were tried."""
    best = Features()
    tried = {best: tune(describe(best), y, Ridge(np.inf, 0.003, 1e-4))}

    def error(**change: Any) -> float:
        if (features := best._replace(**change)) not in tried:
            tried[features] = tune(describe(features), y, tried[best], [tried[best].gamma])
        return tried[features].error

    def walk(name: str) -> dict[str, Any]:
        start = getattr(best, name)
        return {name: downhill(AXES[name], start, lambda x: error(**{name: x}), STEP_GAIN)}

    for name in AXES:
        best = best._replace(**walk(name))
    varied = error(variety=True) < (1 - VARIETY_GAIN) * error()
    if elements > 1 and error(by_element=True) < (1 - BY_ELEMENT_GAIN) * error(variety=varied):
        best = best._replace(by_element=True)
    else:
        best = best._replace(variety=varied)
    return best, tried[best], len(tried)
