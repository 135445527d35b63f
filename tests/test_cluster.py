"""workflow/: eight shards give the single-machine result, and survive the loss of a job."""

import json
import os
import re
import shutil
import signal
import subprocess
import time
import warnings
from pathlib import Path

import ase.io
import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
WORKFLOW = ROOT / "workflow"
CARBON = ROOT / "examples" / "carbon" / "structures.xyz"
SNAKEMAKE = ["snakemake", f"--snakefile={WORKFLOW / 'Snakefile'}"]
SHARDS, VICTIM = 8, 5
TIMEOUT = 600

CONFIG = f"""
input: {{files: ["{CARBON}"]}}
targets: [atomic_energy]
soap: {{n_max: 4, l_max: 4}}
samples: {{level: atom}}
model: {{active: 60}}
output: {{write: [map, metrics, model]}}
"""

SMALL_CONFIG = """
input: {files: data}
targets: [energy_per_atom]
soap: {cutoff: 3, n_max: 2, l_max: 2}
model: {active: 10}
output: {write: [map, metrics, xyz]}
"""

# Stands in front of `pipeline`: it lists the steps that start, and stalls one so it can be killed.
RECORDER = f"""#!/bin/sh
step=$2
case $step in inputs | rounds) exec pipeline "$@" ;; esac
[ "$4" = --shard ] && step="$2 $5"
echo "$step" >>steps
if [ "$step" = "accumulate {VICTIM}" ] && [ ! -e victim ]; then
    echo "${{SLURM_JOB_ID:-$$}}" >victim.part && mv victim.part victim
    exec sleep {TIMEOUT}
fi
exec pipeline "$@"
"""

pytestmark = pytest.mark.skipif(
    not shutil.which("snakemake"), reason="needs pip install -r workflow/requirements.txt"
)


@pytest.fixture
def executor(tmp_path_factory, monkeypatch):
    """Snakemake's flags and a way to kill a job: on Slurm if it starts here, else locally."""
    folder = tmp_path_factory.mktemp("slurm")
    script = WORKFLOW / "local-slurm"
    started = subprocess.run([script, "start", folder], capture_output=True, text=True)
    if started.returncode:
        warnings.warn(f"using Snakemake's local executor: {started.stderr}", stacklevel=1)
        yield ["--cores=2", "--keep-going"], lambda pid: os.kill(int(pid), signal.SIGKILL)
        return
    monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
    monkeypatch.setenv("PATH", str(folder / "bin"), prepend=os.pathsep)
    flags = [f"--profile={WORKFLOW / 'profiles' / 'slurm'}", "--max-threads=1"]
    flags += ["--slurm-no-account", "--slurm-status-command=squeue"]
    flags += ["--slurm-init-seconds-before-status-checks=1", "--seconds-between-status-checks=1"]
    yield flags, lambda job: subprocess.run(["scancel", job], check=True)
    subprocess.run([script, "stop", folder], check=True)


def take_steps():
    steps = Path("steps").read_text().splitlines()
    Path("steps").write_text("")
    return sorted(steps)


def each(step):
    return [f"{step} {shard}" for shard in range(SHARDS)]


def kill_one_job(command, kill):
    """Run the workflow, kill the stalled job, and return the exit code."""
    snakemake = subprocess.Popen(command)
    try:
        deadline = time.monotonic() + TIMEOUT
        while not Path("victim").exists():
            assert snakemake.poll() is None, "the workflow ended before the job to kill began"
            assert time.monotonic() < deadline
            time.sleep(0.1)
        kill(Path("victim").read_text().strip())
        return snakemake.wait(TIMEOUT)
    finally:
        snakemake.kill()


def assert_equals_one_machine(run, read_csv, folder, tables=("map.csv",)):
    run("pipeline", "run", "fit.yaml", "--out", "single")
    for table in tables:
        sharded, single = (read_csv(Path(name, table)) for name in (folder, "single"))
        assert sharded[0].keys() == single[0].keys()
        for column in single[0]:
            got, want = ([row[column] or "nan" for row in rows] for rows in (sharded, single))
            if column in ("file", "frame", "atom", "split"):
                assert got == want
            else:
                np.testing.assert_allclose(np.double(got), np.double(want), 0, 1e-8, err_msg=column)
    got, want = (json.loads(Path(name, "metrics.json").read_bytes()) for name in (folder, "single"))
    for key in ("n_train", "n_test", "alpha", "gamma", "regularization", "loss_regr", "loss_proj"):
        assert got[key] == pytest.approx(want[key], abs=1e-8), key


def test_sharded_fit_with_a_killed_job(run, read_csv, executor, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("fit.yaml").write_text(CONFIG)
    Path("recorder").write_text(RECORDER)
    Path("recorder").chmod(0o755)
    flags, kill = executor
    command = [*SNAKEMAKE, *flags, "--config"]
    command += ["config=fit.yaml", f"shards={SHARDS}", "out=sharded", "pipeline=./recorder"]

    assert kill_one_job(command, kill) != 0
    assert take_steps() == sorted(["prepare", *each("accumulate")])
    run(*command)
    assert take_steps() == sorted([f"accumulate {VICTIM}", "merge", *each("project"), "gather"])
    run(*command)
    assert take_steps() == []

    assert_equals_one_machine(run, read_csv, "sharded")


def test_a_fit_follows_its_inputs_and_can_become_local_from_global(
    run, read_csv, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    frames = ase.io.read(CARBON, ":40")
    nested, braced = Path("data/deep/er/b.xyz"), Path("data/{c}.xyz")
    nested.parent.mkdir(parents=True)
    for file, part in (("data/a.xyz", frames[:20]), (nested, frames[20:30]), (braced, frames[30])):
        ase.io.write(file, part)
    Path("fit.yaml").write_text(SMALL_CONFIG)
    command = [*SNAKEMAKE, "--cores=2", "--printshellcmds", "--config", "config=fit.yaml"]
    command += ["shards=2", "out=data/out", "work=data/work"]

    def snakemake(*flags):
        return subprocess.run([*command, *flags], check=True, capture_output=True, text=True)

    def would_refit():
        done = snakemake("--dry-run", "--set-resources", "prepare:mem_mb=900")
        return re.search(r"shard prepare .*", done.stdout + done.stderr)

    snakemake()
    assert len(read_csv(Path("data/out/map.csv"))) == 31
    Path("data/notes.txt").write_text("Neither a note, nor results, nor memory changes the fit.")
    assert not would_refit()
    unchanged = braced.stat()
    os.utime(braced)
    assert "--max-memory=900MiB" in would_refit()[0]
    os.utime(braced, ns=(unchanged.st_atime_ns, unchanged.st_mtime_ns))
    ase.io.write(nested, frames[31:], append=True)
    assert would_refit()

    # In the same working folder, one round now becomes three.
    Path("fit.yaml").write_text(SMALL_CONFIG + "samples: {level: atom}")
    snakemake()
    assert len(read_csv(Path("data/out/structures.csv"))) == 40
    assert_equals_one_machine(run, read_csv, "data/out", ["map.csv", "structures.csv"])
