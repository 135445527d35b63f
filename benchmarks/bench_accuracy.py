"""Test errors of `pipeline map` with no setting but the target, as means over split seeds."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from harness import Bench, Row, Target, at_least, at_most
from jobs import default_map

Errors = list[dict[str, Any]]  # a target's entry of metrics.json, for each seed

QUICK_STRIDES = {"qm9": 50, "csd1000r": 50}
COVERAGE = Target(least=85, most=95)
# RMSE in ppm, from more crystals: Paruzzo et al., Nat. Commun. 9, 4501 (2018).
SHIFTML = {"H": 0.49, "C": 4.3, "N": 13.3, "O": 17.7}
SHIELDING_TARGETS = {"H": at_most(0.75), "C": at_most(8)}


@dataclass(frozen=True)
class Energy:
    name: str
    target: str
    ceiling: float
    metric: str = "mae_per_atom"
    factor: float = 1000
    unit: str = "meV/atom"
    has_copies: bool = False


ENERGIES = [
    Energy("silicon", "energy", 5, has_copies=True),
    Energy("solvents", "energy_xtb", 5),
    Energy("carbon", "energy_per_atom", 9.5, "mae", has_copies=True),
    Energy("qm9", "U0", 1.1, "mae", 627.5095, "kcal/mol"),
]
INTENSIVE = [("azaphenacenes", "energy"), ("perovskites", "heat_all"), ("qm9", "gap")]


def errors(
    bench: Bench, name: str, target: str, *settings: str, program: Path | None = None
) -> Errors:
    settings += ("output.write=[metrics]",)
    if bench.quick:
        settings += (f"input.frames=::{QUICK_STRIDES.get(name, 10)}",)
    return [
        default_map(bench, name, target, *settings, f"split.seed={seed}", program=program).result[
            "targets"
        ][target]
        for seed in range(1 if bench.quick else bench.seeds)
    ]


def mean(runs: Errors, metric: str) -> float:
    return fmean(run[metric] for run in runs)


def spread(runs: Errors, metric: str, factor: float = 1) -> str:
    values = [factor * run[metric] for run in runs]
    return f" (seeds: {min(values):.3g} to {max(values):.3g})" if len(values) > 1 else ""


def coverage(label: str, runs: Errors) -> Row:
    work = f"{label}: test values within the 90% intervals{spread(runs, 'coverage', 100)}"
    return Row(work, 100 * mean(runs, "coverage"), COVERAGE, unit="%")


def energy(bench: Bench, case: Energy) -> Iterator[Row]:
    def error(work: str, runs: Errors, target: Target | None) -> Row:
        work += f": MAE{spread(runs, case.metric, case.factor)}"
        return Row(work, case.factor * mean(runs, case.metric), target, unit=case.unit)

    label, runs = f"{case.name} `{case.target}`", errors(bench, case.name, case.target)
    yield error(label, runs, at_most(case.ceiling))
    yield coverage(label, runs)
    if case.has_copies:  # the first release splits at random, which flatters it
        runs = errors(bench, case.name, case.target, "split.group=none")
        yield error(f"{label}, with copies on both sides (`split.group: none`)", runs, None)


def intensive(bench: Bench, name: str, target: str) -> Iterator[Row]:
    label, runs = f"{name} `{target}`", errors(bench, name, target)
    mae = mean(runs, "mae")
    if release := bench.release():
        before = mean(errors(bench, name, target, program=release), "mae")
        against = f"the first release: {before:.3g}"
        yield Row(f"{label}: MAE {mae:.3g}", mae / before, at_most(1), against=against)
    else:
        yield Row(f"{label}: MAE", mae, unit="")
    totals = sum("mae_per_atom" in run for run in runs)
    yield Row(f"{label}: seeds that take it for a total", totals, at_most(0), unit="")
    yield coverage(label, runs)


def packing(bench: Bench) -> Row:
    runs = errors(bench, "azaphenacenes", "packing")
    work = f"azaphenacenes `packing`: accuracy{spread(runs, 'accuracy')}"
    blind = f"no geometry: {mean(runs, 'baseline_accuracy'):.3g}"
    return Row(work, mean(runs, "accuracy"), at_least(0.88), against=blind, unit="")


def shieldings(bench: Bench) -> Iterator[Row]:
    label, runs = "csd1000r `CS_total`", errors(bench, "csd1000r", "CS_total")
    for element, published in SHIFTML.items():
        own = [run["by_element"][element] for run in runs]
        work, against = f"{label}, {element}: RMSE{spread(own, 'rmse')}", f"ShiftML: {published}"
        target = SHIELDING_TARGETS.get(element)
        yield Row(work, mean(own, "rmse"), target, against=against, unit="ppm")
    yield coverage(label, runs)


def run(bench: Bench) -> Iterator[Row]:
    for case in ENERGIES:
        if bench.wants(case.name):
            yield from energy(bench, case)
    for name, target in INTENSIVE:
        if bench.wants(name):
            yield from intensive(bench, name, target)
    if bench.wants("azaphenacenes"):
        yield packing(bench)
    if bench.wants("csd1000r"):
        yield from shieldings(bench)
