"""What the findings say of the public data sets, and their share of a run's time."""

import csv
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from harness import Bench, Row, Run, at_least, at_most, best_of
from harness.structures import read_set

WITHOUT_FINDINGS = "output.write=[map, metrics, model, report, chemiscope, figures, xyz]"
TARGETS = {
    "carbon": "energy_per_atom",
    "qm9": "gap",
    "arginine": "energy",
    "azaphenacenes": "energy",
    "tio2": "dH",
}


def make_map(bench: Bench, name: str, *settings: str) -> Run:
    step = 8 if bench.quick else 1
    flags = [
        word for setting in (f"input.frames=::{step}", *settings) for word in ("--set", setting)
    ]
    data = bench.data(f"{name}.xyz.gz")
    return bench.pipeline("map", data, "--target", TARGETS[name], *flags)


def findings(bench: Bench) -> Any:
    return json.loads((bench.work / "out" / "findings.json").read_text(encoding="utf-8"))


def columns(bench: Bench, *names: str) -> list[np.ndarray]:
    with (bench.work / "out" / "map.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [np.array([float(row[name]) for row in rows]) for name in names]


def share_of_time(bench: Bench, name: str) -> Row:
    repeats = 1 if bench.quick else 3
    without = best_of(repeats, lambda: make_map(bench, name, WITHOUT_FINDINGS))
    ours = best_of(repeats, lambda: make_map(bench, name))
    ratio = ours.seconds / without.seconds
    return Row(f"A default run, {name}", ratio, at_most(4 / 3), ours, "without findings", without)


def carbon_rules(bench: Bench) -> Iterator[Row]:
    groups = findings(bench)["groups"]
    ruled = sum(group["size"] for group in groups if group["conditions"])
    total = len(columns(bench, "t1")[0])
    yield Row("Carbon: share in groups with a rule", ruled / total, at_least(0.5), unit="")
    families = {group["description"].split(":")[0] for group in groups}
    named = len(families & {"graphite-like", "diamond-like"})
    yield Row("Carbon: graphite-like and diamond-like named", named, at_least(2), unit="")


def first_driver(bench: Bench, name: str, prefix: str) -> Row:
    """Gives the held-out R² of the first driver, or 0 if it is not the expected one."""
    make_map(bench, name)
    drivers = findings(bench)["drivers"][TARGETS[name]]
    r2 = drivers[0]["r2"] if drivers and drivers[0]["descriptor"].startswith(prefix) else 0
    return Row(f"{name}: R² of `{prefix}` as the first driver", r2, at_least(0.3), unit="")


def titania(bench: Bench) -> Iterator[Row]:
    from skmatter.sample_selection import DirectionalConvexHull

    make_map(bench, "tio2", "hull={target: dH}")
    frames = read_set(bench, "tio2", 8 if bench.quick else 1)
    symbols = np.array([frame.info["space_group"] for frame in frames])
    for phase, symbol in (("rutiles", "P42/mnm"), ("anatases", "I41/amd")):
        most = max(np.sum(symbols[rows] == symbol) for rows in findings(bench)["duplicates"])
        share = most / np.sum(symbols == symbol)
        yield Row(f"TiO₂: share of the {phase} in one set", share, at_least(0.9), unit="")
    *over, energy, ours = columns(bench, "kpca1", "kpca2", "dH", "hull_distance")
    points = np.column_stack(over)
    theirs = DirectionalConvexHull([0, 1]).fit(points, energy).score_samples(points, energy)
    gap = np.abs(ours - theirs).max() / np.ptp(energy)
    yield Row("TiO₂: hull against scikit-matter, over the range", gap, at_most(1e-8), unit="")


def run(bench: Bench) -> Iterator[Row]:
    yield share_of_time(bench, "carbon")
    yield from carbon_rules(bench)
    yield from titania(bench)
    yield first_driver(bench, "azaphenacenes", "hbond")
    if not bench.quick:
        yield first_driver(bench, "arginine", "cis_amide")
        yield share_of_time(bench, "qm9")
