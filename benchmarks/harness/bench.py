"""Measured runs of our programs and of the peers, each in a process of its own."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

ROOT = Path(__file__).resolve().parents[2]
FIRST_RELEASE = "61d39ace974e3735616dbbe877196614e40e0bc4"
THREAD_VARIABLES = ("GOMAXPROCS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS")
# Some machines pin OpenBLAS to an old kernel, which would flatter us.
HANDICAPS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")

T = TypeVar("T")
Environment = Mapping[str, str] | None


class MissingDataError(Exception):
    """A benchmark's data set is not on this machine."""


@dataclass(frozen=True)
class Run:
    """What one process took and gave."""

    seconds: float  # its own figure if it reports "seconds", or else from start to exit
    peak: int  # resident bytes
    stdout: str
    result: dict[str, Any] = field(default_factory=dict)  # from a driver or a peer


@dataclass(frozen=True)
class Bench:
    """The setting of a benchmark."""

    work: Path  # a scratch folder, removed afterwards
    quick: bool  # small sizes, which check the benchmark and say little about speed
    only: tuple[str, ...] = ()  # how the names of the wanted cases start; empty for all
    seeds: int = 5

    def wants(self, case: str) -> bool:
        return not self.only or case.startswith(self.only)

    def data(self, name: str) -> Path:
        """Returns the path of a public data set, such as "carbon.xyz.gz"."""
        path = Path(os.environ.get("SOAPMAP_DATA", ROOT.parent / "shared" / "data")) / name
        if not path.exists():
            raise MissingDataError(f"{path} is missing; SOAPMAP_DATA names the data sets' folder")
        return path

    def pipeline(
        self, *args: object, threads: int = 2, env: Environment = None, program: Path | None = None
    ) -> Run:
        """Runs the product, or another build of it, in the scratch folder without its cache."""
        flags = ["--threads", threads, "--no-cache", "--quiet"]
        return self.measure([program or self.build("cmd/pipeline"), *args, *flags], threads, env)

    def driver(self, name: str, *args: object, threads: int = 2, env: Environment = None) -> Run:
        """Runs the Go program in drivers/NAME, which prints a JSON object."""
        program = self.build(f"benchmarks/drivers/{name}")
        return _with_result(self.measure([program, *args], threads, env))

    def peer(
        self,
        function: Callable[..., Mapping[str, Any]],
        *args: object,
        threads: int = 2,
        env: Environment = None,
    ) -> Run:
        """Calls a top-level function in a new Python. Arguments and result travel as JSON."""
        call = [function.__module__, function.__name__, json.dumps(args, default=str)]
        command = [sys.executable, "-m", "harness.call", *call]
        return _with_result(self.measure(command, threads, env))

    def build(self, package: str) -> Path:
        """Builds a Go program of this repository once, and returns its path."""
        program = self.work / "bin" / Path(package).name
        if not program.exists():
            _go_build(ROOT, package, program)
        return program

    def release(self) -> Path | None:
        """Builds the first release once, from git. None if quick, or without that history."""
        folder = self.work / "release"
        if not folder.exists():
            if self.quick:
                return None
            source = subprocess.run(
                ["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True
            )
            if source.returncode != 0:
                print(f"git lacks {FIRST_RELEASE[:7]}: no rows against it", file=sys.stderr)
                return None
            folder.mkdir()
            subprocess.run(["tar", "-x"], input=source.stdout, cwd=folder, check=True)
            _go_build(folder, "cmd/pipeline", folder / "pipeline")
        return folder / "pipeline"

    def measure(self, command: Sequence[object], threads: int, env: Environment = None) -> Run:
        """Runs any command in the scratch folder, on the given number of threads."""
        environment = {name: text for name, text in os.environ.items() if name not in HANDICAPS}
        environment |= dict.fromkeys(THREAD_VARIABLES, str(threads)) | dict(env or {})
        words, reading = [str(word) for word in command], self.work / "meter.txt"
        meter = [sys.executable, "-IS", str(Path(__file__).with_name("meter.py")), str(reading)]
        done = subprocess.run(
            meter + words, cwd=self.work, env=environment, capture_output=True, text=True
        )
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(words)} exited with {done.returncode}:\n{done.stderr}")
        seconds, peak = reading.read_text().split()
        return Run(float(seconds), int(peak), done.stdout)


def _go_build(module: Path, package: str, program: Path) -> None:
    command = ["go", "build", "-trimpath", "-buildvcs=false", "-o", str(program), f"./{package}"]
    subprocess.run(command, cwd=module, env={**os.environ, "CGO_ENABLED": "0"}, check=True)


def _with_result(run: Run) -> Run:
    result = json.loads(run.stdout.splitlines()[-1])
    return replace(run, seconds=result.get("seconds", run.seconds), result=result)


def best_of(count: int, measure: Callable[[], Run]) -> Run:
    """Repeats a run and returns the fastest."""
    return min((measure() for _ in range(count)), key=lambda run: run.seconds)


def fastest(count: int, work: Callable[[], T]) -> tuple[float, T]:
    """Returns the least time of count calls in this process, and the last one's result."""
    times = []
    for _ in range(count):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def require_close(what: str, ours: ArrayLike, theirs: ArrayLike, tolerance: float) -> None:
    """Fails the benchmark if two answers differ by more than a share of the largest value."""
    a, b = np.asarray(ours, dtype=float), np.asarray(theirs, dtype=float)
    if a.shape != b.shape:
        raise AssertionError(f"{what}: our shape is {a.shape}, the peer's {b.shape}")
    difference = np.abs(a - b).max() / np.abs(b).max()
    if not difference <= tolerance:
        raise AssertionError(f"{what}: the answers differ by {difference:.2g}, over {tolerance:g}")
