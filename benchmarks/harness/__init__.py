"""Runs soapmap beside its peers.

A benchmark is a file ``bench_NAME.py`` with a function ``run(bench)`` that yields rows.
"""

from harness.bench import Bench, MissingDataError, Run, best_of, fastest, require_close
from harness.rows import GIB, Row, Target, at_least, at_most, cost, speedup

__all__ = [
    "GIB",
    "Bench",
    "MissingDataError",
    "Row",
    "Run",
    "Target",
    "at_least",
    "at_most",
    "best_of",
    "cost",
    "fastest",
    "require_close",
    "speedup",
]
