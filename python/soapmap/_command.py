"""Find and run the `pipeline` command."""

import inspect
import json
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

BAD_INPUT = 2
WARNING, ERROR = "warning: ", "error: "


class SoapmapError(RuntimeError):
    """A run failed. The text is the command's own message."""


class InputError(SoapmapError, ValueError):
    """The structures or the settings are at fault."""


class SoapmapWarning(UserWarning):
    """A warning of the command."""


def warn(message: str) -> None:
    """Warn at the line that called this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SoapmapWarning, stacklevel=level)


@contextmanager
def needs(package: str, purpose: str) -> Iterator[None]:
    """Goes around the import of an optional package."""
    try:
        yield
    except ImportError as error:
        raise ImportError(f"soapmap needs {package} {purpose}: pip install {package}") from error


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="soapmap-") as name:
        yield Path(name)


def binary() -> str:
    return os.environ.get("SOAPMAP_PIPELINE") or installed_binary()


@cache
def installed_binary() -> str:
    """The command of this installation, whether or not it is on the PATH."""
    name = "pipeline.exe" if os.name == "nt" else "pipeline"
    candidates = [
        Path(str(file.locate()))
        for distribution in metadata.distributions(name="soapmap")
        for file in distribution.files or []
        if file.name == name
    ]
    # `pip install --target` moves scripts without telling the list of files.
    for path in [Path(__file__).parent.parent / "bin" / name, *candidates]:
        if path.is_file():
            return str(path)
    raise SoapmapError(
        "the pipeline command is missing; install soapmap with pip, or set SOAPMAP_PIPELINE"
    )


def to_yaml(value: Any) -> str:
    """Write a value as JSON, which is YAML, with its dollar signs kept literal."""

    def plain(item: Any) -> Any:
        if isinstance(item, np.ndarray | np.generic):
            return item.tolist()
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        raise TypeError(f"a setting cannot be a {type(item).__name__}")

    return json.dumps(value, default=plain, ensure_ascii=False).replace("$", "$$")


def flags(options: Mapping[str, Any]) -> list[str]:
    """Turn keywords into flags. All but a few are sections of the config."""
    sections = dict(options)
    result = [] if sections.pop("progress", False) else ["--quiet"]
    if not sections.pop("cache", True):
        result.append("--no-cache")
    for name in ("threads", "max_memory"):
        if (value := sections.pop(name, None)) is not None:
            result.append(f"--{name.replace('_', '-')}={value}")
    return result + [f"--set={key}={to_yaml(value)}" for key, value in sections.items()]


def threads_of(n_jobs: int | None) -> int | None:
    """Turn scikit-learn's n_jobs into threads. None, like -1, takes all."""
    if n_jobs is None or n_jobs == -1:
        return None
    return n_jobs if n_jobs >= 0 else max(1, (os.cpu_count() or 1) + 1 + n_jobs)


def run(arguments: Sequence[str | Path], scratch: Path) -> str:
    """Run the command, and return its output. Its messages name no file in scratch."""
    own_file = re.compile(re.escape(f"{scratch}{os.sep}") + r"(\w+)(\.\w+)?(:\d+)?")
    own_flag = re.compile(r"--set [\w.]+=.*?: (?=[a-z])")
    cautions: list[str] = []
    failure: list[str] = []
    printed = scratch / "printed.txt"
    with (
        printed.open("wb") as stdout,
        subprocess.Popen(
            [binary(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        try:
            for raw in process.stderr or []:
                line = own_flag.sub("", own_file.sub(r"\1", raw.rstrip()))
                if failure or line.startswith(ERROR):
                    failure.append(line.removeprefix(ERROR))
                elif line.startswith(WARNING):
                    cautions.append(line.removeprefix(WARNING))
                else:
                    print(line, file=sys.stderr)
        except BaseException:
            process.terminate()  # a notebook interrupts only Python
            raise
    for caution in cautions:
        warn(caution)
    if process.returncode != 0:
        kind = InputError if process.returncode == BAD_INPUT and failure else SoapmapError
        raise kind("\n".join(failure) or f"pipeline ended with status {process.returncode}")
    return printed.read_text(encoding="utf-8", errors="replace")
