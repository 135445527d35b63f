"""The estimators behave as scikit-learn expects, and give the maps of scikit-matter."""

import pickle
import subprocess
import sys
from pathlib import Path

import ase.io
import numpy as np
import pandas as pd
import pytest
from ase.build import molecule
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.kernel_ridge import KernelRidge
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict
from sklearn.pipeline import Pipeline
from sklearn.utils.estimator_checks import check_estimator
from skmatter.decomposition import KernelPCovR as PeerKernelPCovR

import soapmap

ROOT = Path(__file__).resolve().parent.parent
CARBON = ROOT / "examples/carbon/structures.xyz"

pytestmark = pytest.mark.usefixtures("this_build")


@pytest.fixture(scope="module")
def arrays():
    """Features that are neither centred nor scaled, and two targets that are."""
    random = np.random.default_rng(0)
    x = 3 + random.normal(size=(90, 4)) * [0.5, 1, 2, 3]
    y = np.column_stack([np.sin(x[:, 0]) + x[:, 1], x[:, 0] * x[:, 2]])
    y = (y - y[:60].mean(axis=0)) / (y[:60].std(axis=0) * np.sqrt(2))
    return x[:60], y[:60], x[60:]


@pytest.mark.parametrize("kernel", ["rbf", "precomputed"])
@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_every_check_of_scikit_learn_passes(kernel):
    results = check_estimator(soapmap.KernelPCovR(kernel=kernel), on_fail=None)
    failed = {r["check_name"]: r["exception"] for r in results if r["status"] != "passed"}
    # scikit-learn runs this one only if SCIPY_ARRAY_API was set before scipy was imported.
    failed.pop("check_array_api_input", None)
    assert not failed
    assert {"check_regressors_train", "check_transformer_general"} <= {
        r["check_name"] for r in results
    }


@pytest.mark.parametrize("mixing", [0, 0.3, 1])
@pytest.mark.parametrize(
    "kernel",
    [
        {"kernel": "rbf", "gamma": 0.02},
        {"kernel": "rbf", "gamma": None},
        {"kernel": "linear", "gamma": None},
        {"kernel": "poly", "gamma": 0.05, "degree": 2, "coef0": 2},
    ],
    ids=str,
)
def test_the_same_arguments_give_the_map_of_scikit_matter(arrays, kernel, mixing):
    x, y, new = arrays
    regressor = KernelRidge(alpha=0.01, **kernel)
    arguments = {"mixing": mixing, "n_components": 2, "center": True, "regressor": regressor}
    ours = soapmap.KernelPCovR(**arguments, **kernel).fit(x, y)
    theirs = PeerKernelPCovR(**arguments, **kernel).fit(x, y)
    got, want = ours.transform(new), theirs.transform(new)
    np.testing.assert_allclose(got * np.sign(np.sum(got * want, axis=0)), want, atol=1e-7)
    np.testing.assert_allclose(ours.predict(new), theirs.predict(new), atol=1e-7)


def test_the_units_of_x_and_y_do_not_matter(arrays):
    x, y, new = arrays
    plain = soapmap.KernelPCovR().fit(x, y)
    other = soapmap.KernelPCovR().fit(1000 * x, y * [1, 50] - 7)
    assert other.gamma_ == pytest.approx(plain.gamma_ / 1000**2)
    np.testing.assert_allclose(other.transform(1000 * new), plain.transform(new), atol=1e-6)
    np.testing.assert_allclose(
        (other.predict(1000 * new) + 7) / [1, 50], plain.predict(new), atol=1e-6
    )


def test_a_precomputed_or_sparse_kernel_gives_the_same_predictions(arrays):
    x, y, _ = arrays
    model = soapmap.KernelPCovR(gamma=0.02, regularization=0.01)
    want = cross_val_predict(model, x, y, cv=2)
    precomputed = clone(model).set_params(kernel="precomputed")
    got = cross_val_predict(precomputed, rbf_kernel(x, gamma=0.02), y, cv=2)
    np.testing.assert_allclose(got, want, atol=1e-7)
    sparse = clone(model).set_params(n_active=30)
    np.testing.assert_allclose(cross_val_predict(sparse, x, y, cv=2), want, atol=1e-6)
    few = clone(model).set_params(n_active=5)
    assert np.abs(cross_val_predict(few, x, y, cv=2) - want).max() > 0.01


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"center": False}, "always centred"),
        ({"mixing": 2}, "'mixing'"),
        ({"kernel": "cosine"}, "'kernel'"),
        ({"n_components": 61}, "n_samples=60"),
        ({"regressor": KernelRidge(kernel="linear")}, "kernel='linear'"),
        ({"regressor": KernelRidge(), "regularization": 1}, "either"),
        ({"kernel": "precomputed"}, "square"),
    ],
)
def test_what_cannot_be_done_is_refused(arrays, arguments, message):
    with pytest.raises(ValueError, match=message):
        soapmap.KernelPCovR(**arguments).fit(*arrays[:2])


def test_a_search_over_a_pipeline_can_be_pickled():
    frames = ase.io.read(CARBON, ":150")
    y = np.array([atoms.info["energy_per_atom"] for atoms in frames])
    steps = [("soap", soapmap.SOAP(n_max=4, l_max=4)), ("map", soapmap.KernelPCovR())]
    grid = {"soap__cutoff": [3.0, 4.0], "map__mixing": np.array([0.1, 1])}
    search = GridSearchCV(Pipeline(steps), grid, cv=KFold(2), error_score="raise")
    search.fit(frames[:120], y[:120])
    assert search.best_params_["map__mixing"] == 0.1
    assert search.score(frames[120:], y[120:]) > 0.5
    again = pickle.loads(pickle.dumps(search))
    np.testing.assert_array_equal(again.predict(frames[120:]), search.predict(frames[120:]))
    table = again.best_estimator_.set_output(transform="pandas").fit_transform(frames[:30], y[:30])
    assert isinstance(table, pd.DataFrame)
    assert table.shape == (30, 2)


@pytest.mark.parametrize("by_element", [False, True])
def test_soap_keeps_the_columns_of_its_fit(by_element, tmp_path):
    molecules = [molecule(name) for name in ("H2O", "CH4", "NH3", "H2")]
    soap = soapmap.SOAP(n_max=2, l_max=1, by_element=by_element)
    with pytest.raises(NotFittedError):
        soap.transform(molecules)
    features = soap.fit_transform(molecules)
    settings = {"soap": {"n_max": 2, "l_max": 1}, "samples": {"by_element": by_element}}
    np.testing.assert_array_equal(features, soapmap.featurize(molecules, **settings))
    np.testing.assert_allclose(soap.transform(molecules[3:]), features[3:], atol=1e-14)
    assert len(set(soap.get_feature_names_out())) == features.shape[1]
    ase.io.write(tmp_path / "all.xyz", molecules)
    assert clone(soap).fit(tmp_path / "all.xyz").species_ == soap.species_ == ["H", "C", "N", "O"]
    with pytest.raises(soapmap.InputError, match=r"\bF\b"):
        soap.transform([molecule("HF")])


def test_only_numpy_is_needed():
    script = f"""
import sys
sys.modules.update(dict.fromkeys(["sklearn", "pandas", "ase", "scipy"]))
from soapmap import *
import soapmap
result = fit({str(CARBON)!r}, {{"y": range(30)}}, input={{"frames": ":30"}})
for optional in (lambda: soapmap.SOAP, result.to_pandas, lambda: read({str(CARBON)!r}, 0)):
    try:
        optional()
    except ImportError as error:
        print(error)
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=ROOT / "python", text=True
    )
    assert [line.split()[-1] for line in printed.splitlines()] == ["scikit-learn", "pandas", "ase"]
