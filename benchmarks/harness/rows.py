"""Results as rows of a Markdown table."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from harness.bench import Run

GIB = 1 << 30
HEADER = "| Work | soapmap | Against | Result | Target | Met |\n|---|---|---|---|---|---|"


@dataclass(frozen=True)
class Target:
    """The bounds on a row's value."""

    least: float = -math.inf
    most: float = math.inf

    def is_met(self, value: float) -> bool:
        return self.least <= value <= self.most

    def text(self, amount: Callable[[float], str]) -> str:
        if self.most == math.inf:
            return f"≥ {amount(self.least)}"
        if self.least == -math.inf:
            return f"≤ {amount(self.most)}"
        return f"{_digits(self.least)} to {amount(self.most)}"


def at_least(bound: float) -> Target:
    return Target(least=bound)


def at_most(bound: float) -> Target:
    return Target(most=bound)


@dataclass(frozen=True)
class Row:
    """One figure, with the runs that it comes from."""

    work: str
    value: float
    target: Target | None = None
    ours: Run | None = None
    against: str = ""  # the name of the peer, or of our other run
    theirs: Run | None = None
    unit: str = "×"

    def markdown(self) -> str:
        against = ": ".join(filter(None, [self.against, _cost(self.theirs)]))
        cells = [self.work, _cost(self.ours), against, self._amount(self.value), "", ""]
        if self.target:
            cells[4] = self.target.text(self._amount)
            cells[5] = "yes" if self.target.is_met(self.value) else "**no**"
        return f"| {' | '.join(cells)} |"

    def _amount(self, value: float) -> str:
        return f"{_digits(value)}{'' if self.unit in ('×', '') else ' '}{self.unit}"


def speedup(work: str, ours: Run, against: str, theirs: Run, floor: float | None = None) -> Row:
    """Returns the row that says how many times as fast as another run ours is."""
    target = None if floor is None else at_least(floor)
    return Row(work, theirs.seconds / ours.seconds, target, ours, against, theirs)


def cost(work: str, ours: Run, against: str, base: Run, ceiling: float) -> Row:
    """Returns the row that says how many times as long as another run ours takes."""
    return Row(work, ours.seconds / base.seconds, at_most(ceiling), ours, against, base)


def _digits(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _cost(run: Run | None) -> str:
    if run is None:
        return ""
    time = f"{_digits(run.seconds)} s" if run.seconds >= 1 else f"{_digits(run.seconds * 1e3)} ms"
    return f"{time}, {run.peak / (1 << 20):.0f} MiB"
