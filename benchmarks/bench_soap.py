"""SOAP pooled per structure, against DScribe and featomic.

Every program is set up before the clock starts, and gives the mean power spectrum of each
structure's centres. Rows are not normalised, which DScribe cannot do while it pools.

At long cutoffs the whole `featurize` command is timed too, from start to exit and on the whole
set. It is set against the peer's calculation alone, scaled from a subset by the number of atoms.
"""

import gzip
import itertools
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from ase import Atoms
from ase.data import atomic_numbers
from bench_linalg import gemm_rate
from harness import GIB, Bench, Row, Run, at_most, best_of, fastest, require_close, speedup
from harness.structures import load, read_set, save
from numpy.typing import NDArray

Options = dict[str, Any]

# Cutoff, centres, and the step between frames that leaves about 5,000 centres.
SETS: dict[str, tuple[float, list[int], int]] = {
    "csd1000r": (3.5, [], 12),
    "carbon": (4.0, [], 8),
    "qm9": (3.5, [], 36),
    "zeolites": (6.0, [14], 12),
}
# n_max, l_max and threads.
CASES = [(6, 6, 1), (6, 6, 2), (12, 9, 1)]
# The step between frames that leaves about 3,000 atoms.
DENSE_SETS = {"csd1000r": 20, "azaphenacenes": 20, "tio2": 10, "silicon": 5}
LONG_CUTOFFS = (5.0, 6.0)
# featomic holds a row per atom, and is fastest when those of a call stay this few.
FEATOMIC_BATCH = 500


def repeats(options: Options) -> int:
    """A peer's run with the small basis is short, and so at the mercy of the machine."""
    return 2 if options["n_max"] <= 6 else 1


def dscribe(path: str, options: Options, threads: int) -> Options:
    """Its basis and cutoff function differ from ours, so only its time counts."""
    from dscribe.descriptors import SOAP

    frames = load(path)
    centers = [np.flatnonzero(np.isin(f.numbers, options["centers"])).tolist() for f in frames]
    soap = SOAP(
        r_cut=options["cutoff"],
        n_max=options["n_max"],
        l_max=options["l_max"],
        sigma=options["sigma"],
        species=options["species"],
        periodic=bool(frames[0].pbc.any()),
        average="outer",
    )
    soap.create(frames[:8], centers[:8], n_jobs=threads)  # starts its worker processes
    seconds, _ = fastest(repeats(options), lambda: soap.create(frames, centers, n_jobs=threads))
    return {"seconds": seconds}


def featomic(path: str, options: Options) -> Options:
    from featomic import SoapPowerSpectrum
    from metatensor import Labels

    frames = load(path)
    smoothing = {"type": "ShiftedCosine", "width": options["smoothing"]}
    radial = {"type": "Gto", "max_radial": options["n_max"] - 1}
    soap = SoapPowerSpectrum(
        cutoff={"radius": options["cutoff"], "smoothing": smoothing},
        density={"type": "Gaussian", "width": options["sigma"]},
        basis={"type": "TensorProduct", "max_angular": options["l_max"], "radial": radial},
    )
    pairs = list(itertools.combinations_with_replacement(options["species"], 2))
    width = (options["l_max"] + 1) * options["n_max"] ** 2
    some_centers = options["centers"] != options["species"]
    keys = Labels(["center_type"], np.array([options["centers"]]).T) if some_centers else None

    def pool(batch: list[Atoms]) -> NDArray[np.float64]:
        rows = np.zeros((len(batch), len(pairs), width))
        for (_, first, second), block in soap.compute(batch, selected_keys=keys).items():
            systems = block.samples.column("system")
            if len(systems):
                members = np.equal.outer(np.arange(len(batch)), systems).astype(float)
                rows[:, pairs.index((first, second))] += members @ block.values
        counts = np.array([np.isin(f.numbers, options["centers"]).sum() for f in batch])
        rows /= counts[:, None, None]
        return rows.reshape(len(batch), -1)

    size = max(2, FEATOMIC_BATCH * len(frames) // sum(map(len, frames)))
    pool(frames[:size])  # builds its splines on each thread
    seconds, rows = fastest(
        repeats(options), lambda: [pool(frames[i : i + size]) for i in range(0, len(frames), size)]
    )
    return {"seconds": seconds, "last_row": rows[-1][-1].tolist()}


def settings(
    frames: list[Atoms], cutoff: float, centers: list[int], n_max: int = 6, l_max: int = 6
) -> Options:
    species = sorted({int(number) for frame in frames for number in frame.numbers})
    density = {"cutoff": cutoff, "sigma": 0.3, "smoothing": 0.5, "center_weight": 1}
    basis = {"n_max": n_max, "l_max": l_max}
    return {**density, **basis, "species": species, "centers": centers or species}


def calculate(bench: Bench, path: Path, options: Options, threads: int, level: str = "") -> Run:
    flags = ["-soap", json.dumps(options), "-repeats", 5]
    return bench.driver("soap", *flags, path, threads=threads, env=level_variable(level))


def level_variable(level: str) -> dict[str, str]:
    return {"SOAPMAP_CPU": level} if level else {}


def run_peers(
    bench: Bench, path: Path, options: Options, threads: int
) -> tuple[str, Run, list[float]]:
    """Returns the faster peer's name and run, and featomic's last row."""
    peers = {
        # Each of DScribe's processes gets one thread.
        "DScribe": bench.peer(dscribe, path, options, threads, threads=1),
        "featomic": bench.peer(featomic, path, options, threads=threads),
    }
    faster = min(peers, key=lambda peer: peers[peer].seconds)
    return faster, peers[faster], peers["featomic"].result["last_row"]


def per_centre(us: Run, centers: int) -> str:
    return f"{us.seconds / centers * 1e6:.1f} µs a centre"


def compare(bench: Bench, name: str, limit: float) -> Iterator[Row]:
    cutoff, elements, step = SETS[name]
    frames = read_set(bench, name, step * (10 if bench.quick else 1))
    path = save(bench, frames)
    for n_max, l_max, threads in CASES[:1] if bench.quick else CASES:
        options = settings(frames, cutoff, elements, n_max, l_max)
        us = calculate(bench, path, options, threads)
        peer, them, last_row = run_peers(bench, path, options, threads)
        require_close(name, us.result["last_row"], last_row, 1e-6)
        centers = sum(np.isin(frame.numbers, options["centers"]).sum() for frame in frames)
        cores = ["one core", "two cores"][threads - 1]
        work = f"SOAP, {name}, {cutoff:g} Å, n_max {n_max}, l_max {l_max}, {cores}"
        yield speedup(f"{work} ({per_centre(us, centers)})", us, peer, them, 10)
        if threads == 2:
            alone = calculate(bench, path, options, 1)
            yield speedup(work, us, "one core", alone, 1.8)
        if threads == 2 and name == "csd1000r":
            share = us.result["flops"] / us.seconds / limit
            yield Row(f"{work}: unavoidable FLOP/s", share, against="our GEMM")


def featurize(bench: Bench, structures: Path, options: Options, level: str) -> Run:
    keys = ("cutoff", "sigma", "smoothing", "center_weight", "n_max", "l_max")
    soap = {key: options[key] for key in keys} | {"normalize": False}
    config = {
        "input": {"files": [structures.name]},
        "samples": {"level": "structure"},
        "soap": soap,
    }
    (bench.work / "featurize.yaml").write_text(json.dumps(config))
    command = ["featurize", "featurize.yaml", "--out", "features"]
    count = 1 if bench.quick else 3
    return best_of(count, lambda: bench.pipeline(*command, threads=1, env=level_variable(level)))


def compare_long_cutoffs(bench: Bench, name: str) -> Iterator[Row]:
    step = DENSE_SETS[name] * (10 if bench.quick else 1)
    frames = read_set(bench, name, step)
    path, atoms = save(bench, frames), sum(map(len, frames))
    structures = bench.work / f"{name}.xyz"
    structures.write_bytes(gzip.decompress(bench.data(f"{name}.xyz.gz").read_bytes()))
    lines = structures.read_text().splitlines()
    all_atoms = sum(int(line) for line in lines if line.strip().isdigit())
    species = whole_set_species(lines)
    for cutoff in LONG_CUTOFFS[:1] if bench.quick else LONG_CUTOFFS:
        options = settings(frames, cutoff, []) | {"species": species, "centers": species}
        peer, them, last_row = run_peers(bench, path, options, 1)
        scaled = replace(them, seconds=them.seconds * all_atoms / atoms)
        runs = [calculate(bench, path, options, 1)]
        if runs[0].result["level"] == "avx512":
            runs.append(calculate(bench, path, options, 1, "avx2"))
        for us in runs:
            level = us.result["level"]
            command = featurize(bench, structures, options, level)
            rows = np.load(bench.work / "features" / "features.npy")
            require_close(name, us.result["last_row"], last_row, 1e-6)
            require_close(f"{name}: featurize", rows[::step][-1], last_row, 1e-6)
            work = f"{name}, {cutoff:g} Å, one core, {level}"
            yield speedup(f"SOAP, {work} ({per_centre(us, atoms)})", us, peer, them, 15)
            work = f"`featurize`, {work} ({per_centre(command, all_atoms)})"
            yield speedup(work, command, f"{peer}, scaled", scaled, 15)


def whole_set_species(lines: list[str]) -> list[int]:
    """Returns the elements that begin the lines of an XYZ file."""
    symbols = {line.split()[0] for line in lines} & atomic_numbers.keys()
    return sorted(atomic_numbers[symbol] for symbol in symbols)


def one_large_structure(bench: Bench) -> Row:
    (crystal, *_) = read_set(bench, "csd1000r", 500)
    copies = int(np.ceil(((2e4 if bench.quick else 1e6) / len(crystal)) ** (1 / 3)))
    flags = ["-soap", json.dumps(settings([crystal], 3.5, []))]
    path = save(bench, [crystal])
    small, large = (bench.driver("soap", *flags, "-copies", n, path) for n in (1, copies))
    require_close("supercell", large.result["last_row"], small.result["last_row"], 1e-9)
    work = f"SOAP, one structure of {len(crystal) * copies**3:,} atoms, pooled"
    return Row(work, large.peak / GIB, at_most(2), large, unit="GiB")


def run(bench: Bench) -> Iterator[Row]:
    limit = gemm_rate(bench)
    for name in ["zeolites"] if bench.quick else SETS:
        yield from compare(bench, name, limit)
    for name in ["silicon"] if bench.quick else DENSE_SETS:
        yield from compare_long_cutoffs(bench, name)
    yield one_large_structure(bench)
