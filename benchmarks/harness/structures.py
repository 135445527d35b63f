"""Structures as JSON, which both drivers/soap and the peers read exactly and quickly."""

import gzip
import io
import json
from collections.abc import Iterable
from pathlib import Path

import ase.io
from ase import Atoms

from harness.bench import Bench


def read_set(bench: Bench, name: str, step: int = 1) -> list[Atoms]:
    """Returns every step-th frame of a public data set."""
    # ASE seeks back and forth, which is slow in a compressed file.
    text = io.StringIO(gzip.decompress(bench.data(f"{name}.xyz.gz").read_bytes()).decode())
    return list(ase.io.iread(text, slice(None, None, step), format="extxyz"))


def save(bench: Bench, frames: Iterable[Atoms]) -> Path:
    path = bench.work / "structures.json"
    keys = ("numbers", "positions", "cell", "pbc")
    path.write_text(json.dumps([{key: getattr(f, key).tolist() for key in keys} for f in frames]))
    return path


def load(path: str) -> list[Atoms]:
    return [Atoms(**frame) for frame in json.loads(Path(path).read_text())]
