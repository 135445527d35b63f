"""The package's functions."""

import csv
import shutil
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from soapmap._command import flags, run, to_yaml
from soapmap._map import Map
from soapmap._structures import PathLike, Structures, as_files

Target = str | Mapping[str, Any]
Features = NDArray[np.float64]
Labels = list[dict[str, str]]

# All that a Map and show need, for a run whose folder nobody will look at.
ESSENTIALS = {"write": ["map", "metrics", "model", "chemiscope"]}


@overload
def featurize(
    structures: Structures, *, labels: Literal[False] = False, **options: Any
) -> Features: ...
@overload
def featurize(
    structures: Structures, *, labels: Literal[True], **options: Any
) -> tuple[Features, Labels]: ...
def featurize(
    structures: Structures, *, labels: bool = False, **options: Any
) -> Features | tuple[Features, Labels]:
    """Return SOAP vectors: a row per structure, or per atom with samples={"level": "atom"}.

    With labels=True, also return what each column is. Other keywords are as for `fit`.
    """
    with tempfile.TemporaryDirectory(prefix="soapmap-") as name:
        scratch, out = Path(name), Path(name, "out")
        config = write_config(as_files(structures, scratch), scratch)
        run(["featurize", config, "--out", out, *flags(options)], scratch)
        features: Features = np.load(out / "features.npy")
        if not labels:
            return features
        with (out / "features.csv").open(encoding="utf-8", newline="") as table:
            return features, list(csv.DictReader(table))


def fit(
    structures: Structures,
    targets: Target | Sequence[Target] = (),
    *,
    out: PathLike | None = None,
    **options: Any,
) -> Map:
    """Fit a map of ASE Atoms, or of files, globs and folders.

    Targets name properties in `atoms.info`, `atoms.arrays` or a calculator's results; with
    none the map is KPCA. `out` keeps all results, with the report, in that folder.

    Other keywords are sections of the config, such as soap={"cutoff": 5}, or one of threads,
    max_memory, cache and progress.
    """
    return make_map(None, structures, out, {"targets": targets, **options})


def project(
    model: Map | PathLike, structures: Structures, /, *, out: PathLike | None = None, **options: Any
) -> Map:
    """Place structures on a map, with predictions and novelty.

    The model is the result of `fit`, a model.npz, or the folder that holds one.
    """
    path = model.file("model.npz") if isinstance(model, Map) else Path(model).absolute()
    return make_map(path / "model.npz" if path.is_dir() else path, structures, out, options)


def load(folder: PathLike) -> Map:
    """Read the results that an earlier run left in a folder."""
    return Map(folder)


def show(result: Map | PathLike, **options: Any) -> Any:
    """Return a chemiscope widget for a notebook. Keywords go to chemiscope.show_input."""
    try:
        import chemiscope
    except ImportError as error:
        raise ImportError("soapmap.show needs chemiscope: pip install chemiscope") from error
    result = result if isinstance(result, Map) else load(result)
    return chemiscope.show_input(str(result.file("chemiscope.json.gz")), **options)


def make_map(
    model: Path | None, structures: Structures, out: PathLike | None, options: dict[str, Any]
) -> Map:
    """Fit, or project on a model. Without `out`, the files live as long as the Map."""
    scratch = Path(tempfile.mkdtemp(prefix="soapmap-"))
    try:
        files = as_files(structures, scratch)
        command: list[str | Path] = (
            ["project", model, *files] if model else ["run", write_config(files, scratch)]
        )
        if out is None:
            out, options = scratch / "out", {"output": ESSENTIALS, **options}
        run([*command, "--out", Path(out).absolute(), *flags(options)], scratch)
        result = Map(out)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    weakref.finalize(result, shutil.rmtree, scratch, ignore_errors=True)
    return result


def write_config(files: list[str], scratch: Path) -> Path:
    """The files go in a config, since a command line has no room for thousands."""
    path = scratch / "settings.yaml"
    path.write_text(to_yaml({"input": {"files": files}}), encoding="utf-8")
    return path
