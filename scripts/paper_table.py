"""Run the configs in configs/paper and print the paper's Table I as Markdown.

Set SOAPMAP_DATA to the folder that get_data.py made. Exits with 1 if a row misses its bounds.
"""

import argparse
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

CONFIGS = Path(__file__).resolve().parent.parent / "configs" / "paper"
LOSSES = ("loss_regr", "loss_proj")
METRICS_ONLY = ["output.write=[metrics]", "annotations=[]"]
METHODS = ("PCovR", "KPCovR")

Metrics = dict[str, Any]


@dataclass(frozen=True)
class Row:
    config: str
    settings: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None  # on KPCovR's loss_regr, and on the sum of both


ROWS = {
    "csd1000r": Row("csd1000r", bounds=(0.0262, 0.601)),
    "csd1000r-by-structure": Row("csd1000r", ("split.by=structure",)),
    "carbon": Row("carbon", bounds=(0.022, 0.469)),
    "zeolites-global": Row("zeolites-global", bounds=(0.36, 0.75)),
    "zeolites-local": Row("zeolites-local", bounds=(0.0464, 0.711)),
    "qm9-2": Row("qm9-2", bounds=(0.389, 0.77)),
    "qm9-12": Row("qm9-12", bounds=(0.083, 0.165)),
    "arginine": Row("arginine", bounds=(0.025, 0.578)),
    "azaphenacenes": Row("azaphenacenes", bounds=(0.558, 1.10)),
}

# Table I of Helfrecht et al. (2020): N, loss_regr and loss_proj at α = 0 / α* / 1, and α*.
PAPER = {
    "PCovR": {
        "csd1000r": (25600, ".1106 / .112 / .9285", ".9633 / .5846 / .4586", ".5"),
        "carbon": (10874, ".0707 / .0753 / .9447", ".9572 / .4443 / .2384", ".5"),
        "zeolites-global": (4000, ".0686 / .121 / .6084", ".5783 / .4287 / .2441", ".5"),
        "zeolites-local": (10968, ".365 / .0841 / .7279", ".7623 / .6531 / .4258", ".5"),
        "qm9-2": (10000, ".3298 / .3952 / .4789", ".7419 / .5588 / .5361", ".45"),
        "qm9-12": (10000, ".1212 / .1296 / .2938", ".4511 / .3493 / .3287", ".4"),
        "arginine": (4217, ".0121 / .013 / .6067", ".8237 / .549 / .435", ".55"),
        "azaphenacenes": (311, ".4632 / .5537 / .8929", ".8295 / .5113 / .3742", ".6"),
    },
    "KPCovR": {
        "csd1000r": (25600, ".0249 / .0262 / .9285", ".9656 / .575 / .4439", ".5"),
        "carbon": (10874, ".0133 / .0172 / .9445", ".9607 / .4515 / .2398", ".5"),
        "zeolites-global": (4000, ".0586 / .1315 / .6071", ".5683 / .3897 / .2149", ".55"),
        "zeolites-local": (10968, ".0015 / .0464 / .7163", ".7652 / .6648 / .4577", ".5"),
        "qm9-2": (10000, ".3135 / .3891 / .4789", ".6281 / .3677 / .3407", ".5"),
        "qm9-12": (10000, ".0744 / .083 / .2938", ".2686 / .0822 / .0459", ".55"),
        "arginine": (4217, ".0031 / .0038 / .6006", ".827 / .5741 / .4655", ".5"),
        "azaphenacenes": (311, ".5181 / .5582 / .8834", ".8583 / .4689 / .3124", ".65"),
    },
}


def run(pipeline: str, name: str, method: str, seed: int, keep: Path | None) -> Metrics:
    row = ROWS[name]
    settings = [*row.settings, f"model.method={method.lower()}", f"split.seed={seed}"]
    settings += ["output.write=[metrics, map, figures]"] if keep else METRICS_ONLY
    if method == "PCovR":  # a λ that a config names suits only its kernel
        settings.append("model.regularization=auto")
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        out = keep / f"{name}-{method.lower()}-{seed}" if keep else Path(scratch)
        command = [pipeline, "run", str(CONFIGS / f"{row.config}.yaml"), "--out", str(out)]
        command += ["--quiet", "--no-cache", *(f"--set={setting}" for setting in settings)]
        if subprocess.run(command, stdout=subprocess.DEVNULL).returncode:
            sys.exit(f"{name}, {method}: this failed: {' '.join(command)}")
        metrics: Metrics = json.loads((out / "metrics.json").read_bytes())
    print(f"{name}, {method}, seed {seed}: {time.monotonic() - start:.1f} s", file=sys.stderr)
    return metrics


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def short(number: float, digits: int = 4) -> str:
    return f"{number:.{digits}f}".removeprefix("0")


def over_alpha(runs: Sequence[Metrics], loss: str) -> str:
    """Return the mean loss at α = 0 / α* / 1."""
    points = ([m["alpha_sweep"][0] for m in runs], runs, [m["alpha_sweep"][-1] for m in runs])
    return " / ".join(short(fmean(m[loss] for m in point)) for point in points)


def method_table(method: str, results: dict[str, list[Metrics]]) -> str:
    rows: list[Sequence[object]] = []
    for name, runs in results.items():
        size = runs[0]["n_train"] + runs[0]["n_test"]
        alpha = short(fmean(m["alpha"] for m in runs), 2)
        rows.append((name, "soapmap", size, *(over_alpha(runs, loss) for loss in LOSSES), alpha))
        if name in PAPER[method]:
            rows.append(("", "paper", *PAPER[method][name]))
    return markdown(
        [method, "", "N", *(f"{loss} at α = 0 / α\\* / 1" for loss in LOSSES), "α\\*"], rows
    )


def bounds_table(results: dict[str, list[Metrics]]) -> tuple[str, list[str]]:
    """Return the table of the rows that have bounds, and the names of those that miss them."""
    rows, missed = [], []
    for name, runs in results.items():
        if not (bounds := ROWS[name].bounds):
            continue
        losses = [m["loss_regr"] for m in runs], [m["loss_regr"] + m["loss_proj"] for m in runs]
        cells = [name]
        for values, bound in zip(losses, bounds, strict=True):
            spread = f" ± {short(stdev(values))}" if len(values) > 1 else ""
            cells += [short(fmean(values)) + spread, str(bound).removeprefix("0")]
        met = all(fmean(values) <= bound for values, bound in zip(losses, bounds, strict=True))
        rows.append([*cells, "yes" if met else "**no**"])
        if not met:
            missed.append(name)
    header = ["KPCovR at α\\*", "loss_regr", "bound", "loss_regr + loss_proj", "bound", "met"]
    return markdown(header, rows), missed


def peak_gibibytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit / 2**30


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pipeline", default="pipeline", help="the command, if not on PATH")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS, help="default: all")
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2], help="default: 0 1 2")
    parser.add_argument("--out", type=Path, help="keep each run's map and figures in this folder")
    args = parser.parse_args()
    if not shutil.which(args.pipeline):
        parser.error(
            f"{args.pipeline} not found; run `go install ./cmd/pipeline` or use --pipeline"
        )
    if not os.environ.get("SOAPMAP_DATA"):
        parser.error("set SOAPMAP_DATA to the folder that scripts/get_data.py made")
    # A relative path would be read from the configs' folder.
    os.environ["SOAPMAP_DATA"] = str(Path(os.environ["SOAPMAP_DATA"]).resolve())

    start = time.monotonic()
    results = {
        method: {
            name: [run(args.pipeline, name, method, seed, args.out) for seed in args.seeds]
            for name in args.rows
        }
        for method in METHODS
    }
    for method in METHODS:
        print(method_table(method, results[method]))
    table, missed = bounds_table(results["KPCovR"])
    print(table)
    print(
        f"Test-half means over the split seeds {', '.join(map(str, args.seeds))}. "
        f"{time.monotonic() - start:.0f} s in all, at most {peak_gibibytes():.2f} GiB."
    )
    if missed:
        sys.exit(f"outside the bounds: {', '.join(missed)}")


if __name__ == "__main__":
    main()
