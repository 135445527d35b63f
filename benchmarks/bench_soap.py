"""SOAP pooled per structure, against DScribe and featomic.

Every program is set up before the clock starts, and gives the mean power spectrum of each
structure's centres. Rows are not normalised, which DScribe cannot do while it pools.
"""

import itertools
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from ase import Atoms
from bench_linalg import gemm_rate
from harness import GIB, Bench, Row, at_most, fastest, require_close, speedup
from harness.structures import load, read_set, save
from numpy.typing import NDArray

Options = dict[str, Any]

# Cutoff, centres, and the step between frames that leaves about 10,000 centres.
SETS: dict[str, tuple[float, list[int], int]] = {
    "csd1000r": (3.5, [], 6),
    "carbon": (4.0, [], 4),
    "qm9": (3.5, [], 18),
    "zeolites": (6.0, [14], 6),
}
SIZES = [(6, 6), (12, 9)]
# featomic holds a row per atom, and is fastest when those of a call stay this few.
FEATOMIC_BATCH = 500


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
    return {"seconds": fastest(1, lambda: soap.create(frames, centers, n_jobs=threads))[0]}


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
        1, lambda: [pool(frames[i : i + size]) for i in range(0, len(frames), size)]
    )
    return {"seconds": seconds, "last_row": rows[-1][-1].tolist()}


def settings(frames: list[Atoms], name: str, n_max: int, l_max: int) -> Options:
    cutoff, centers, _ = SETS[name]
    species = sorted({int(number) for frame in frames for number in frame.numbers})
    density = {"cutoff": cutoff, "sigma": 0.3, "smoothing": 0.5, "center_weight": 1}
    basis = {"n_max": n_max, "l_max": l_max}
    return {**density, **basis, "species": species, "centers": centers or species}


def compare(bench: Bench, name: str, limit: float) -> Iterator[Row]:
    frames = read_set(bench, name, SETS[name][2] * (20 if bench.quick else 1))
    path = save(bench, frames)
    cases = [(SIZES[0], 1)] if bench.quick else itertools.product(SIZES, (1, 2))
    for (n_max, l_max), threads in cases:
        options = settings(frames, name, n_max, l_max)
        us = bench.driver(
            "soap", "-soap", json.dumps(options), "-repeats", 5, path, threads=threads
        )
        # Each of DScribe's processes gets one thread.
        peers = {
            "DScribe": bench.peer(dscribe, path, options, threads, threads=1),
            "featomic": bench.peer(featomic, path, options, threads=threads),
        }
        require_close(name, us.result["last_row"], peers["featomic"].result["last_row"], 1e-6)
        centers = sum(np.isin(frame.numbers, options["centers"]).sum() for frame in frames)
        work = (
            f"SOAP, {name}, n_max {n_max}, l_max {l_max}, {['one core', 'two cores'][threads - 1]}"
        )
        faster = min(peers, key=lambda peer: peers[peer].seconds)
        each = f"{us.seconds / centers * 1e6:.1f} µs a centre"
        yield speedup(f"{work} ({each})", us, faster, peers[faster], 10)
        if threads == 2 and name == "csd1000r":
            share = us.result["flops"] / us.seconds / limit
            yield Row(f"{work}: unavoidable FLOP/s", share, against="our GEMM")


def one_large_structure(bench: Bench) -> Row:
    (crystal, *_) = read_set(bench, "csd1000r", 500)
    copies = int(np.ceil(((2e4 if bench.quick else 1e6) / len(crystal)) ** (1 / 3)))
    flags = ["-soap", json.dumps(settings([crystal], "csd1000r", *SIZES[0]))]
    path = save(bench, [crystal])
    small, large = (bench.driver("soap", *flags, "-copies", n, path) for n in (1, copies))
    require_close("supercell", large.result["last_row"], small.result["last_row"], 1e-9)
    work = f"SOAP, one structure of {len(crystal) * copies**3:,} atoms, pooled"
    return Row(work, large.peak / GIB, at_most(2), large, unit="GiB")


def run(bench: Bench) -> Iterator[Row]:
    limit = gemm_rate(bench)
    for name in ["zeolites"] if bench.quick else SETS:
        yield from compare(bench, name, limit)
    yield one_large_structure(bench)
