"""KPCovR as a scikit-learn estimator."""

from __future__ import annotations

import json
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import (
    BaseEstimator,
    ClassNamePrefixFeaturesOutMixin,
    MultiOutputMixin,
    RegressorMixin,
    TransformerMixin,
)
from sklearn.kernel_ridge import KernelRidge
from sklearn.utils import Tags, check_random_state
from sklearn.utils._param_validation import Interval, StrOptions
from sklearn.utils.validation import check_is_fitted, validate_data

from soapmap._command import flags, run, scratch_folder, threads_of

Array = NDArray[np.float64]

AUTO = StrOptions({"auto"})


class KernelPCovR(
    ClassNamePrefixFeaturesOutMixin,  # type: ignore[misc]
    MultiOutputMixin,  # type: ignore[misc]
    RegressorMixin,  # type: ignore[misc]
    TransformerMixin,  # type: ignore[misc]
    BaseEstimator,  # type: ignore[misc]
):
    """Kernel principal covariates regression on arrays, with scikit-matter's argument names.

    `transform` gives the map, `predict` the targets as the map's components predict them, and
    `score` their R². The kernel is centred and scaled, and so is y, as in the paper. X is taken
    as it is.

    Parameters:
        mixing: α, from 0 (regression alone) to 1 (structure alone), or "auto".
        n_components: The number of axes. None gives one for each training sample.
        regularization: The ridge parameter λ, or "auto".
        regressor: A KernelRidge of the same kernel, whose alpha then is λ.
        kernel: "rbf", "linear", "poly" or "precomputed".
        gamma: γ of the kernel, "auto", or None for 1 / n_features.
        degree, coef0: Of the polynomial kernel.
        center: Only True.
        n_active: Makes the fit sparse, on this many samples, by farthest point sampling.
        n_jobs: The number of threads. None takes all.
        random_state: Seeds the folds on which each "auto" is chosen.

    Attributes:
        mixing_, regularization_, gamma_: The values that were used. gamma_ is None for a kernel
            that has none.
        n_components_: The number of axes.
    """

    _parameter_constraints: ClassVar[dict[str, list[Any]]] = {
        "mixing": [Interval(Real, 0, 1, closed="both"), AUTO],
        "n_components": [Interval(Integral, 1, None, closed="left"), None],
        "regularization": [Interval(Real, 0, None, closed="left"), AUTO],
        "regressor": [KernelRidge, None],
        "kernel": [StrOptions({"rbf", "linear", "poly", "polynomial", "precomputed"})],
        "gamma": [Interval(Real, 0, None, closed="neither"), AUTO, None],
        "degree": [Interval(Integral, 1, None, closed="left")],
        "coef0": [Interval(Real, 0, None, closed="left")],
        "center": ["boolean"],
        "n_active": [Interval(Integral, 2, None, closed="left"), None],
        "n_jobs": [Integral, None],
        "random_state": ["random_state"],
    }

    def __init__(
        self,
        mixing: float | str = 0.5,
        n_components: int | None = 2,
        *,
        regularization: float | str = "auto",
        regressor: KernelRidge | None = None,
        kernel: str = "rbf",
        gamma: float | str | None = "auto",
        degree: int = 3,
        coef0: float = 1,
        center: bool = True,
        n_active: int | None = None,
        n_jobs: int | None = None,
        random_state: Any = 0,
    ) -> None:
        self.mixing = mixing
        self.n_components = n_components
        self.regularization = regularization
        self.regressor = regressor
        self.kernel = kernel
        self.gamma = gamma
        self.degree = degree
        self.coef0 = coef0
        self.center = center
        self.n_active = n_active
        self.n_jobs = n_jobs
        self.random_state = random_state

    def fit(self, X: ArrayLike, y: ArrayLike) -> KernelPCovR:
        """Fit samples × features, or a square precomputed kernel, to one or more targets."""
        self._validate_params()
        x, targets = validate_data(
            self, X, y, dtype=np.float64, y_numeric=True, multi_output=True, ensure_min_samples=2
        )
        settings = self._settings(*x.shape)
        columns = np.asarray(targets, dtype=np.float64).reshape(len(x), -1)
        model = self._run("fit", {"x": x, "y": columns, "settings": json.dumps(settings)})
        self._model, self._target_shape = model, targets.shape[1:]
        self.n_components_ = self._n_features_out = settings["components"]
        self.mixing_, self.regularization_ = float(model["alpha"]), float(model["regularization"])
        self.gamma_ = None if self.kernel in ("linear", "precomputed") else float(model["gamma"])
        return self

    def transform(self, X: ArrayLike) -> Array:
        """Return the map: samples × components."""
        return self._apply(X)[:, : self.n_components_]

    def predict(self, X: ArrayLike) -> Array:
        """Return the targets, in the units and the shape of y."""
        return self._apply(X)[:, self.n_components_ :].reshape(-1, *self._target_shape)

    def _settings(self, n_samples: int, n_features: int) -> dict[str, Any]:
        if not self.center:
            raise ValueError("center=False is not supported: the kernel is always centred")
        components = int(self.n_components or n_samples)
        if components > n_samples:
            raise ValueError(f"n_components={components} must be at most n_samples={n_samples}")

        def number(value: Any) -> float | None:
            return None if value == "auto" else float(value)

        return {
            "kernel": "polynomial" if self.kernel == "poly" else self.kernel,
            "gamma": number(1 / n_features if self.gamma is None else self.gamma),
            "degree": int(self.degree),
            "offset": float(self.coef0),
            "regularization": number(self._regularization()),
            "alpha": number(self.mixing),
            "components": components,
            "active": int(self.n_active or 0),
            "seed": int(check_random_state(self.random_state).randint(2**31 - 1)),
        }

    def _regularization(self) -> Any:
        if self.regressor is None:
            return self.regularization
        if self.regularization != "auto":
            raise ValueError("give either regularization or a regressor, whose alpha it is")
        used = {"rbf": ["gamma"], "linear": [], "precomputed": []}
        for name in ["kernel", *used.get(self.kernel, ["gamma", "degree", "coef0"])]:
            if (theirs := getattr(self.regressor, name)) != (ours := getattr(self, name)):
                raise ValueError(f"the regressor has {name}={theirs!r}, and KernelPCovR {ours!r}")
        return self.regressor.alpha

    def _apply(self, X: ArrayLike) -> Array:
        check_is_fitted(self, "_model")
        x = validate_data(self, X, dtype=np.float64, reset=False)
        return self._run("apply", {**self._model, "x": x})["outputs"]

    def _run(self, step: str, arrays: Mapping[str, Any]) -> dict[str, NDArray[Any]]:
        with scratch_folder() as scratch:
            given, out = scratch / "arrays.npz", scratch / "results.npz"
            np.savez(given, **arrays)
            options = flags({"threads": threads_of(self.n_jobs)})
            run(["python", step, given, "--out", out, *options], scratch)
            with np.load(out) as results:
                return dict(results)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.kernel == "precomputed"
        return tags
