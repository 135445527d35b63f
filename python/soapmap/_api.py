"""The functions that return features and maps."""

import csv
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from soapmap._command import flags, needs, run, scratch_folder, warn
from soapmap._comparison import Comparison
from soapmap._map import Map
from soapmap._structures import HANDED_OVER, PathLike, Structures, as_files, write_config
from soapmap._targets import Targets, entries, prepare

Features = NDArray[np.float64]
Labels = list[dict[str, str]]

# All that a Map and show need, for a run whose folder nobody will look at.
ESSENTIALS = ["map", "metrics", "model", "chemiscope", "report", "findings"]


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
    with scratch_folder() as scratch:
        out, properties = scratch / "out", not options.keys().isdisjoint(["targets", "split"])
        config = write_config(as_files(structures, scratch, properties=properties), scratch)
        run(["featurize", config, "--out", out, *flags(options)], scratch)
        features: Features = np.load(out / "features.npy")
        if not labels:
            return features
        with (out / "features.csv").open(encoding="utf-8", newline="") as table:
            return features, list(csv.DictReader(table))


def fit(
    structures: Structures, targets: Targets = (), *, out: PathLike | None = None, **options: Any
) -> Map:
    """Fit a map of ASE Atoms, or of files, globs and folders.

    Targets name properties in `atoms.info`, `atoms.arrays` or a calculator's results, or are
    arrays, as in {"energy": y}, with a number or a label for each structure or each atom. With
    none the map is KPCA. `out` keeps all results, with the figures, in that folder.

    Other keywords are sections of the config, such as soap={"cutoff": 5}, or one of threads,
    max_memory, cache and progress.
    """
    return make_map(None, structures, targets, out, options)


def project(
    model: Map | PathLike,
    structures: Structures,
    /,
    targets: Targets = (),
    *,
    out: PathLike | None = None,
    **options: Any,
) -> Map:
    """Place structures on a map, with predictions and novelty.

    The model is the result of `fit`, a model.npz, or the folder that holds one. If the structures
    have the model's targets, or `targets` gives them as arrays, the result has metrics.
    """
    listed = list(entries(targets))
    result = make_map(model, structures, listed, out, options)
    for target in listed:
        name = target if isinstance(target, str) else target["name"]
        if name not in result.predictions:
            warn(f'"{name}" is not scored, as the model predicts {list(result.predictions)}')
    return result


def compare(
    structures: Structures, targets: Targets = (), *, out: PathLike | None = None, **options: Any
) -> Comparison:
    """Fit every method on one split. The arguments are those of `fit`."""
    with scratch_folder() as scratch:
        files, options["targets"] = prepare(structures, targets, options, scratch)
        if out is None:
            out, options = scratch / "out", {"output": {"write": ["metrics"]}, **options}
        folder = Path(out).absolute()
        command: list[str | Path] = ["compare", write_config(files, scratch), "--out", folder]
        return Comparison(folder, run([*command, *flags(options)], scratch))


def load(folder: PathLike) -> Map:
    """Read the results that an earlier run left in a folder."""
    return Map(folder)


def show(result: Map | PathLike, **options: Any) -> Any:
    """Return a chemiscope widget for a notebook. Keywords go to chemiscope.show_input."""
    with needs("chemiscope", "for its widget"):
        import chemiscope

    result = result if isinstance(result, Map) else load(result)
    return chemiscope.show_input(str(result.file("chemiscope.json.gz")), **options)


def model_file(model: Map | PathLike) -> Path:
    path = model.file("model.npz") if isinstance(model, Map) else Path(model).absolute()
    return path / "model.npz" if path.is_dir() else path


def make_map(
    model: Map | PathLike | None,
    structures: Structures,
    targets: Targets,
    out: PathLike | None,
    options: dict[str, Any],
) -> Map:
    """Fit, or project on a model. Without `out`, the files live as long as the Map."""
    scratch = Path(tempfile.mkdtemp(prefix="soapmap-"))
    try:
        files, listed = prepare(structures, targets, options, scratch)
        command: list[str | Path]
        if model is not None:
            command = ["project", model_file(model), *files]
        else:
            command, options["targets"] = ["run", write_config(files, scratch)], listed
        handed_over = scratch / HANDED_OVER if (scratch / HANDED_OVER).exists() else None
        if out is None:
            # The properties of files are kept in annotated.xyz.
            write = ESSENTIALS if handed_over else [*ESSENTIALS, "xyz"]
            out, options = scratch / "out", {"output": {"write": write}, **options}
        run([*command, "--out", Path(out).absolute(), *flags(options)], scratch)
        result = Map(out, _handed_over=handed_over, _fit=model if isinstance(model, Map) else None)
    except BaseException:
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    weakref.finalize(result, shutil.rmtree, scratch, ignore_errors=True)
    return result
