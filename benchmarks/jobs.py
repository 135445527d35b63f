"""The pipeline's benchmark jobs, and a way to run them."""

import json
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from harness import Bench, Run

SIGMA = 0.3


@dataclass(frozen=True)
class Job:
    """A KPCovR map at α = 0.5 with an RBF kernel."""

    name: str
    target: str
    cutoff: float
    n_max: int
    l_max: int
    gamma: float
    regularization: float
    atoms: int = 0  # the number of samples of an atom map; 0 for a map of structures
    stride: int = 1  # takes every so many frames

    def path(self, bench: Bench) -> Path:
        return bench.data(f"{self.name}.xyz.gz")

    def thinned(self) -> "Job":
        """Returns the job on a tenth of the data."""
        return replace(self, stride=10, atoms=self.atoms // 10)

    def config(self, bench: Bench) -> dict[str, Any]:
        config: dict[str, Any] = {
            "input": {"files": [str(self.path(bench))], "frames": f"::{self.stride}"},
            "targets": [self.target],
            "soap": {"cutoff": self.cutoff, "n_max": self.n_max, "l_max": self.l_max},
            "kernel": {"gamma": self.gamma},
            "model": {"alpha": 0.5, "regularization": self.regularization, "active": "none"},
            "output": {"write": ["map", "metrics"]},
        }
        config["soap"]["sigma"] = SIGMA
        if self.atoms:
            config["samples"] = {"level": "atom", "limit": self.atoms}
            config["split"] = {"by": "sample"}
        return config


CARBON = Job("carbon", "energy_per_atom", 4.0, 8, 6, gamma=0.01, regularization=1e-4)
ARGININE = Job("arginine", "energy", 4.5, 6, 6, gamma=0.01, regularization=1e-3)
CSD = Job("csd1000r", "CS_local", 3.5, 6, 6, gamma=0.1, regularization=1e-3, atoms=25_600)


def write_config(bench: Bench, config: Mapping[str, Any]) -> Path:
    path = bench.work / "config.yaml"
    path.write_text(json.dumps(config))
    return path


def fresh_run(bench: Bench, *command: object, **how: Any) -> Run:
    shutil.rmtree(bench.work / "out", ignore_errors=True)
    run = bench.pipeline(*command, "--out", "out", **how)
    return replace(run, result=json.loads((bench.work / "out" / "metrics.json").read_text()))


def fit(bench: Bench, config: Mapping[str, Any], *settings: str, **how: Any) -> Run:
    """Runs a config with --set settings. The outputs are in out/, the metrics in the result."""
    command = ["run", write_config(bench, config), *(f"--set={s}" for s in settings)]
    return fresh_run(bench, *command, **how)


def default_map(bench: Bench, name: str, target: str, *settings: str, **how: Any) -> Run:
    """Runs `pipeline map` on a public data set, as fit runs a config."""
    command = ["map", bench.data(f"{name}.xyz.gz"), "--target", target]
    return fresh_run(bench, *command, *(f"--set={s}" for s in settings), **how)


def featurize(bench: Bench, config: Mapping[str, Any]) -> tuple[Run, Path]:
    """Returns the run and its features.npy."""
    run = bench.pipeline("featurize", write_config(bench, config), "--out", "features")
    return run, bench.work / "features" / "features.npy"


def needed_width(bench: Bench, job: Job) -> float:
    """Returns the mean number of distinct columns in which two samples are both not zero.

    Counting only those, a rate takes no credit for the work that soapmap skips.
    """
    return float((column_presence(bench, job) ** 2).sum())


def stored_width(bench: Bench, job: Job) -> float:
    """Returns the number of distinct columns, which a plain product would run over."""
    return float(np.count_nonzero(column_presence(bench, job)))


def column_presence(bench: Bench, job: Job) -> np.ndarray:
    """Returns the share of samples in which each distinct column is not zero."""
    x = np.load(featurize(bench, job.thinned().config(bench))[1])
    distinct = np.array(list({column.tobytes(): column for column in x.T}.values()))
    return np.asarray((distinct != 0).mean(axis=1))
