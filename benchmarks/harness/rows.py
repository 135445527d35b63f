"""Results as rows of a Markdown table."""

from dataclasses import dataclass

from harness.bench import Run

GIB = 1 << 30
HEADER = "| Work | soapmap | Against | Result | Target | Met |\n|---|---|---|---|---|---|"


@dataclass(frozen=True)
class Target:
    """A bound on a row's value."""

    bound: float
    is_floor: bool

    def is_met(self, value: float) -> bool:
        return value >= self.bound if self.is_floor else value <= self.bound


def at_least(bound: float) -> Target:
    return Target(bound, is_floor=True)


def at_most(bound: float) -> Target:
    return Target(bound, is_floor=False)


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
            cells[4] = f"{'≥' if self.target.is_floor else '≤'} {self._amount(self.target.bound)}"
            cells[5] = "yes" if self.target.is_met(self.value) else "**no**"
        return f"| {' | '.join(cells)} |"

    def _amount(self, value: float) -> str:
        return f"{_digits(value)}{'' if self.unit in ('×', '') else ' '}{self.unit}"


def speedup(work: str, ours: Run, against: str, theirs: Run, floor: float | None = None) -> Row:
    """Returns the row that says how many times as fast as another run ours is."""
    target = None if floor is None else at_least(floor)
    return Row(work, theirs.seconds / ours.seconds, target, ours, against, theirs)


def _digits(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _cost(run: Run | None) -> str:
    if run is None:
        return ""
    time = f"{_digits(run.seconds)} s" if run.seconds >= 1 else f"{_digits(run.seconds * 1e3)} ms"
    return f"{time}, {run.peak / (1 << 20):.0f} MiB"
