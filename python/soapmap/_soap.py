"""SOAP as a scikit-learn transformer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from soapmap._api import Features, featurize
from soapmap._command import needs, threads_of
from soapmap._structures import Structures, items_of, read_frames

SAMPLE_SETTINGS = ("level", "pooling", "by_element")


class SOAP(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turn structures, as ase.Atoms or paths, into SOAP vectors.

    The parameters are the keys of the config's sections `soap` and `samples`. `fit` fixes the
    elements, so that all later structures get the same columns. Name `species` where a fold may
    lack an element. With level="atom" there is a row per atom, which a Pipeline cannot match
    with its y.

    Attributes:
        species_: The symbols of the elements that have columns.
    """

    def __init__(
        self,
        cutoff: float = 4.0,
        n_max: int = 6,
        l_max: int = 6,
        *,
        sigma: float = 0.3,
        smoothing: float = 0.5,
        center_weight: float = 1.0,
        radial_scaling: Mapping[str, float] | None = None,
        species: Sequence[str] | None = None,
        centers: Sequence[str] | None = None,
        normalize: bool = True,
        compression: str = "auto",
        level: str = "structure",
        pooling: str = "mean",
        by_element: bool = False,
        n_jobs: int | None = None,
    ) -> None:
        self.cutoff = cutoff
        self.n_max = n_max
        self.l_max = l_max
        self.sigma = sigma
        self.smoothing = smoothing
        self.center_weight = center_weight
        self.radial_scaling = radial_scaling
        self.species = species
        self.centers = centers
        self.normalize = normalize
        self.compression = compression
        self.level = level
        self.pooling = pooling
        self.by_element = by_element
        self.n_jobs = n_jobs

    def fit(self, X: Structures, y: Any = None) -> SOAP:
        """Fix the columns."""
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Structures, y: Any = None) -> Features:
        """Fix the columns, and return the vectors."""
        items, are_paths = items_of(X)
        given = list(items)
        if self.species is None:
            self.species_ = elements_of(read_frames(given, {}) if are_paths else given)
        else:
            self.species_ = [self.species] if isinstance(self.species, str) else list(self.species)
        features, labels = featurize(given, labels=True, **self._options())
        self._labels = [column["label"] for column in labels]
        return features

    def transform(self, X: Structures) -> Features:
        """Return a row for each structure, or with level="atom" for each centre."""
        check_is_fitted(self, "_labels")
        return featurize(X, labels=False, **self._options())

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """Return each column's label."""
        check_is_fitted(self, "_labels")
        return np.array(self._labels, dtype=object)

    def _options(self) -> dict[str, Any]:
        soap = self.get_params() | {"species": self.species_}
        soap["radial_scaling"] = self.radial_scaling or "none"
        samples = {name: soap.pop(name) for name in SAMPLE_SETTINGS}
        threads = threads_of(soap.pop("n_jobs"))
        return {"soap": soap, "samples": samples, "threads": threads, "cache": False}

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array = False
        tags.input_tags.one_d_array = True
        return tags


def elements_of(structures: Sequence[Any]) -> list[str]:
    with needs("ase", "for the symbols of elements"):
        from ase.data import chemical_symbols

    return [chemical_symbols[z] for z in np.unique(np.concatenate([s.numbers for s in structures]))]
