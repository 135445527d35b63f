"""Whole runs: against the Python stack, and what the sweep, auto, threads and outputs cost."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np
import stack
from bench_linalg import gemm_rate
from harness import GIB, Bench, Row, Run, at_most, best_of, cost, require_close, speedup
from jobs import ARGININE, CARBON, CSD, Job, featurize, fit, fresh_run, needed_width

ONE_ALPHA = "model.sweep=false"
# What a fixed λ implies, spelled out so that auto fits the same model.
AS_IF_FIXED = (
    "model.predictor=map",
    "split.group=none",
    f"targets=[{{name: {CSD.target}, baseline: none}}]",
)


def check_against_stack(bench: Bench, job: Job) -> None:
    """On our features, scikit-matter must give our map, predictions and curve over α."""
    config = job.config(bench)
    sweep = fit(bench, config).result["alpha_sweep"]
    _, features = featurize(bench, config)
    theirs = bench.peer(stack.from_features, asdict(job), features, "out/map.csv")
    samples = stack.read_map(str(bench.work / "out" / "map.csv"))
    columns = np.transpose(theirs.result["map"])
    for name, column in zip(["t1", "t2", f"{job.target}_pred"], columns, strict=True):
        require_close(f"{job.name} {name}", [float(row[name]) for row in samples], column, 1e-4)
    # At α = 0 the second axis is rounding, which scikit-matter keeps.
    losses = [[point["loss_regr"], point["loss_proj"]] for point in sweep]
    require_close(f"{job.name} losses", losses[1:], theirs.result["losses"][1:], 1e-4)


def against_stack(bench: Bench, job: Job, ours: Run, sweep: bool, floor: float) -> Row:
    """Compares with the run whose outputs are in out/."""
    theirs = bench.peer(stack.from_file, asdict(job), "out/map.csv", sweep)
    r2 = ours.result["targets"][job.target]["r2"]
    work = f"File to map.csv, {job.name}, {'21 α' if sweep else 'one α'} (R² {r2:.3f})"
    peer = f"ASE + DScribe + scikit-matter (R² {theirs.result['r2']:.3f})"
    return speedup(work, ours, peer, theirs, floor)


def structure_map(bench: Bench, job: Job) -> Iterator[Row]:
    config, repeats = job.config(bench), 1 if bench.quick else 3
    one_thread = best_of(repeats, lambda: fit(bench, config, threads=1))
    one_alpha = best_of(repeats, lambda: fit(bench, config, ONE_ALPHA))
    ours = best_of(repeats, lambda: fit(bench, config))
    yield against_stack(bench, job, ours, sweep=True, floor=15)
    yield cost(f"The α sweep, {job.name}", ours, "one α", one_alpha, 1.3)
    yield speedup(f"Two threads, {job.name}", ours, "one thread", one_thread, 1.8)


def atom_map(bench: Bench, job: Job) -> Iterator[Row]:
    config = job.config(bench)
    auto = fit(
        bench, config, ONE_ALPHA, "kernel.gamma=auto", "model.regularization=auto", *AS_IF_FIXED
    )
    ours = fit(bench, config, ONE_ALPHA)
    yield against_stack(bench, job, ours, sweep=False, floor=4.5)
    if release := bench.release():
        before = fit(bench, config, ONE_ALPHA, program=release)
        yield cost(
            f"Time with intervals and novelty, {job.name}", ours, "the first release", before, 0.65
        )
    yield Row(f"Peak memory, {job.name}", ours.peak / GIB, at_most(3), ours, unit="GiB")
    yield cost(f"`auto` for γ and λ, {job.name}", auto, "fixed", ours, 2)
    yield from stage_rates(bench, job, ours)


def stage_rates(bench: Bench, job: Job, run: Run) -> Iterator[Row]:
    """Gives each stage's distance from the machine's limit, as a share of the GEMM rate."""
    n, tests = run.result["n_train"], run.result["n_test"]
    width = needed_width(bench, job)
    flops = {"kernel": n * n * width, "project": 2 * tests * n * width}
    for stage, count in flops.items():
        timed = replace(run, seconds=run.result["timings"][stage])
        share = count / timed.seconds / gemm_rate(bench)
        yield Row(f"Stage `{stage}`, {job.name}", share, ours=timed, against="our GEMM rate")


def outputs(bench: Bench, job: Job) -> Row:
    """Times a default `pipeline map` with and without the files that are for people."""
    command = ["map", job.path(bench), "--target", job.target]
    command += ["--set", f"input.frames='::{job.stride}'"]
    rest = ["--set", f"output.write={json.dumps(['map', 'metrics', 'model', 'xyz'])}"]
    repeats = 1 if bench.quick else 2
    whole = best_of(repeats, lambda: fresh_run(bench, *command))
    without = best_of(repeats, lambda: fresh_run(bench, *command, *rest))
    added = replace(whole, seconds=whole.seconds - without.seconds)
    return cost(
        f"Findings, report, figures and chemiscope file, {job.name}", added, "the rest", without, 1
    )


def run(bench: Bench) -> Iterator[Row]:
    for job in (CARBON, ARGININE, CSD):
        if bench.wants(job.name):
            check_against_stack(bench, job.thinned())
            sized = job.thinned() if bench.quick else job
            yield from atom_map(bench, sized) if job.atoms else structure_map(bench, sized)
            if job is CARBON:
                yield outputs(bench, sized)
