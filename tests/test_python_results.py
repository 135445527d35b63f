"""A Map has all that a run finds: intervals, classes, findings, and the errors of a projection."""

import json
from pathlib import Path

import ase.io
import numpy as np
import pytest

import soapmap

CARBON = Path(__file__).resolve().parent.parent / "examples/carbon/structures.xyz"
TARGET = "energy_per_atom"
QUICK = {"soap": {"cutoff": 3.5, "n_max": 3, "l_max": 3}}

pytestmark = [
    pytest.mark.usefixtures("this_build"),
    pytest.mark.filterwarnings("ignore::soapmap.SoapmapWarning"),
]


@pytest.fixture(scope="module")
def frames():
    return ase.io.read(CARBON, ":200")


@pytest.fixture(scope="module")
def fitted(frames):
    return soapmap.fit(frames[40:], TARGET, **QUICK)


def test_intervals_hold_most_test_values(fitted):
    test = fitted["split"] == "test"
    low, high = fitted.intervals[TARGET][test].T
    covered = np.mean((low <= fitted[TARGET][test]) & (fitted[TARGET][test] <= high))
    assert covered == pytest.approx(fitted.metrics["targets"][TARGET]["coverage"])
    assert covered > 0.7
    assert fitted.novelty.shape == (len(fitted),)


def test_findings_are_those_of_the_file(fitted):
    assert fitted.findings == json.loads(fitted.file("findings.json").read_bytes())
    assert fitted.findings["drivers"][TARGET]


def test_a_projection_is_scored_on_the_values_given(fitted, frames):
    y = np.array([atoms.info[TARGET] for atoms in frames[:40]])
    for targets, values in (((), y), ({TARGET: y + 1}, y + 1)):
        new = soapmap.project(fitted, frames[:40], targets)
        mae = np.abs(new.predictions[TARGET] - values).mean()
        assert new.metrics["targets"][TARGET]["mae"] == pytest.approx(mae)
    with pytest.warns(soapmap.SoapmapWarning, match=f'"y" is not scored.*{TARGET}'):
        soapmap.project(fitted, frames[:40], y)


@pytest.mark.parametrize(
    "labels", [("dense one", "-open"), ("007", "1e3"), (3, 10), (True, False)], ids=str
)
def test_labels_come_back_as_they_went_in(frames, labels):
    y = np.where([atoms.get_volume() / len(atoms) < 7 for atoms in frames[:80]], *labels)
    target = {"name": "c", "values": y, "type": "class"} if y.dtype == int else {"c": y}
    result = soapmap.fit(frames[:80], target, **QUICK)
    assert result["c"].dtype == y.dtype
    assert result["c"].tolist() == y.tolist()
    assert np.mean(result.predictions["c"] == y) > 0.8
    assert np.all(result.probabilities["c"] >= 0.5)
    unlabelled = soapmap.project(result, frames[:9])
    assert unlabelled.predictions["c"].tolist() == result.predictions["c"][:9].tolist()


def test_atoms_can_have_labels(frames):
    labels = [np.where(a.arrays["atomic_energy"] < -6.7, "low site", "high") for a in frames[:30]]
    result = soapmap.fit(frames[:30], {"site": labels}, **QUICK)
    assert result["site"].tolist() == np.concatenate(labels).tolist()
    assert np.mean(result.predictions["site"] == result["site"]) > 0.8


@pytest.mark.parametrize("settings", [{}, {"per_atom": True}], ids=str)
def test_predictions_are_in_the_units_that_the_manual_states(frames, settings):
    totals = np.array([atoms.get_potential_energy() for atoms in frames[:80]])
    sizes = np.array([len(atoms) if settings else 1 for atoms in frames[:80]])
    result = soapmap.fit(frames[:80], {"name": "energy", **settings}, **QUICK)
    np.testing.assert_allclose(result["energy"], totals / sizes)
    assert np.median(result.predictions["energy"] / result["energy"]) == pytest.approx(1, abs=0.02)


def test_contributions_add_up_and_are_no_properties_of_the_input():
    options = {"input": {"frames": ":30"}, "samples": {"level": "atom"}, **QUICK}
    result = soapmap.fit(CARBON, TARGET, **options)
    assert set(result.properties) == {"energy", TARGET, "atomic_energy"}
    mean = result.to_pandas().groupby("frame")[TARGET].transform("mean")
    np.testing.assert_allclose(mean, result.properties[TARGET], rtol=0.1)


def test_select_leaves_out_what_is_known_or_repeated(frames):
    def indices(picks):
        return {atoms.info["source_frame"] for atoms in picks}

    first = soapmap.select(frames[:30], 4, known=[])
    assert not indices(first) & indices(soapmap.select(frames[:30], 4, known=first))
    assert len(soapmap.select([*first, *first], unique=True)) == 4
