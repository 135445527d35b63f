"""GEMM, SYRK and Cholesky against OpenBLAS, each of our kernels against its like."""

import time
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from harness import Bench, Row, Run, require_close, speedup

# OpenBLAS's name for the kernel with the same instructions.
LIKE_KERNEL = {"avx512": "SkylakeX", "avx2": "Haswell"}
FLOPS_PER_CUBE = {"gemm": 2, "syrk": 1, "cholesky": 1 / 3}
NAMES = {"gemm": "GEMM", "syrk": "SYRK", "cholesky": "Cholesky"}


def openblas(routine: str, n: int, repeats: int) -> dict[str, Any]:
    """Times a routine in place and in Fortran order, so that nothing is copied."""
    from scipy.linalg import blas, hankel, lapack
    from threadpoolctl import threadpool_info

    wave = np.sin(np.arange(2.0 * n - 1) ** 2)
    a = hankel(wave[:n], wave[n - 1 :]).T
    np.fill_diagonal(a, n)
    c, times = np.empty_like(a), []
    for _ in range(repeats):
        c[:] = a
        start = time.perf_counter()
        if routine == "gemm":
            blas.dgemm(1.0, a, a, c=c, overwrite_c=True)
        elif routine == "syrk":
            blas.dsyrk(1.0, a, c=c, lower=True, overwrite_c=True)
        else:
            lapack.dpotrf(c, lower=True, clean=False, overwrite_a=True)
        times.append(time.perf_counter() - start)
    (kernel,) = {pool["architecture"] for pool in threadpool_info() if "architecture" in pool}
    return {"seconds": min(times), "last_row": c[-1, :-1].tolist(), "kernel": kernel}


def ours(bench: Bench, routine: str, n: int, repeats: int, level: str = "") -> Run:
    flags = ["-routine", routine, "-n", n, "-repeats", repeats]
    return bench.driver("linalg", *flags, env={"SOAPMAP_CPU": level})


@cache
def gemm_rate(bench: Bench) -> float:
    """Returns our GEMM's FLOP/s on two threads, the yardstick for other stages."""
    n = 1000 if bench.quick else 4000
    return 2 * n**3 / ours(bench, "gemm", n, 3).seconds


def compare(bench: Bench, routine: str, n: int, level: str) -> Row:
    flops = FLOPS_PER_CUBE[routine] * n**3
    repeats = 2 if bench.quick else int(np.clip(1.5e11 / flops, 1, 20))
    env = {"OPENBLAS_CORETYPE": LIKE_KERNEL[level]} if level in LIKE_KERNEL else {}
    us = ours(bench, routine, n, repeats, level)
    them = bench.peer(openblas, routine, n, repeats, env=env)
    require_close(routine, us.result["last_row"], them.result["last_row"], 1e-11)
    work = f"{NAMES[routine]}, n = {n}, {level} ({flops / us.seconds / 1e9:.0f} GFLOP/s)"
    floor = 0.75 if routine == "cholesky" else 0.9
    return speedup(work, us, f"OpenBLAS {them.result['kernel']}", them, floor)


def run(bench: Bench) -> Iterator[Row]:
    levels = bench.driver("linalg").result["levels"]
    orders = [1000] if bench.quick else [1000, 2000, 4000, 8000]
    for level in [level for level in LIKE_KERNEL if level in levels] or levels[-1:]:
        for routine in ("gemm", "syrk"):
            yield from (compare(bench, routine, n, level) for n in orders)
        yield compare(bench, "cholesky", orders[-1], level)
