"""No accident harms earlier results or the user's files, and the next run succeeds."""

import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

CARBON = Path(__file__).resolve().parent.parent / "examples/carbon/structures.xyz"
SMALL = ["input.frames=:60", "output.write=[map, metrics, model, report, chemiscope, xyz]"]
# These hold timings, so they differ between equal runs.
TIMED = {"metrics.json", "report.html", ".soapmap"}


@pytest.fixture
def command(pipeline, tmp_path):
    def build(*extra, seed=0, out=tmp_path / "out"):
        options = ["--target", "energy_per_atom", "--no-cache", "--quiet", "--out", out]
        settings = [f"--set={setting}" for setting in (*SMALL, f"split.seed={seed}")]
        return [pipeline, "map", CARBON, *options, *settings, *extra]

    return build


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def untimed(files):
    return {name: data for name, data in files.items() if name not in TIMED}


def succeed(command, folder):
    subprocess.run(command, check=True)
    return contents(folder)


@pytest.mark.parametrize(
    "stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda s: s.name
)
def test_signals_at_random_moments(command, tmp_path, stop):
    out, earlier = tmp_path / "out", tmp_path / "earlier"
    start = time.monotonic()
    new = succeed(command(seed=1), out)
    duration = time.monotonic() - start
    old = succeed(command(), out)
    assert old["map.csv"] != new["map.csv"]
    shutil.copytree(out, earlier)
    chance, stopped = random.Random(stop), 0
    for attempt in range(int(os.environ.get("SOAPMAP_TEST_SIGNALS", "8"))):
        shutil.rmtree(out)
        shutil.copytree(earlier, out)
        with subprocess.Popen(command(seed=1), stderr=subprocess.DEVNULL) as process:
            time.sleep(duration * chance.random() if attempt else 0)
            process.send_signal(stop)
        stopped += process.returncode != 0
        found = contents(out)
        if stop != signal.SIGKILL:
            assert found == old or untimed(found) == untimed(new)
            continue
        for name in untimed(old):
            assert found[name] in (old[name], new[name]), name
        assert json.loads(found["metrics.json"])["n_train"] > 0
        assert found["report.html"].rstrip().endswith(b"</html>")
        if found != old:
            assert untimed(succeed(command(seed=1), out)) == untimed(new)
    assert stopped > 0
    assert untimed(succeed(command(seed=1), out)) == untimed(new)


@pytest.mark.parametrize("share", [0, 0.1, 0.9])
def test_a_write_that_finds_no_room(command, tmp_path, share):
    out = tmp_path / "out"
    room = int(share * max(map(len, succeed(command(seed=1), out).values())))
    old = succeed(command(), out)
    for folder in (out, tmp_path / "new"):
        failed = subprocess.run(
            command(seed=1, out=folder),
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
            capture_output=True,
            text=True,
        )
        assert failed.returncode == 1
        assert "make room" in failed.stderr
    assert contents(out) == old
    assert not (tmp_path / "new").exists()
    assert succeed(command(seed=1), out)["map.csv"] != old["map.csv"]


def test_a_config_beside_the_results_is_refused_before_the_work(pipeline, tmp_path):
    (tmp_path / "config.yaml").write_text("input: {files: [unreadable.xyz]}\n")
    (tmp_path / "unreadable.xyz").write_text("2\n\nC 0 0\n")
    mine = contents(tmp_path)
    arguments = [pipeline, "run", "config.yaml", "--out", "."]
    refused = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    assert refused.returncode == 2
    assert "config.yaml, which soapmap did not write" in refused.stderr
    assert contents(tmp_path) == mine


def test_stale_results_go_and_other_files_stay(command, tmp_path):
    out = tmp_path / "out"
    (out / "figures").mkdir(parents=True)
    mine = {"notes.txt": b"1", "figures/mine.svg": b"2"}
    for name, data in mine.items():
        (out / name).write_bytes(data)
    assert len(succeed(command("--set", "output.write=[report, figures]"), out)) > 6
    found = succeed(command("--set", "output.write=[map]"), out)
    assert found.keys() == {*mine, "map.csv", "config.yaml", ".soapmap"}
    assert found.items() >= mine.items()


def test_the_resolved_config_runs_in_place_and_edits_are_kept(command, pipeline, tmp_path):
    out = tmp_path / "out"
    first = succeed(command(), out)
    again = succeed([pipeline, "run", out / "config.yaml"], out)
    assert again.keys() == first.keys()
    assert again["map.csv"] == first["map.csv"]
    edited = first["config.yaml"].replace(b"seed: 0", b"seed: 1 # mine")
    (out / "config.yaml").write_bytes(edited)
    found = succeed([pipeline, "run", out / "config.yaml"], out)
    assert found["config.edited-1.yaml"] == edited
    assert found["map.csv"] != first["map.csv"]


def test_runs_at_once_leave_one_whole_result(command, tmp_path):
    out = tmp_path / "out"
    alone = [untimed(succeed(command(seed=seed), out)) for seed in (0, 1)]
    shutil.rmtree(out)
    processes = [subprocess.Popen(command(seed=seed)) for seed in (0, 1)]
    assert [process.wait() for process in processes] == [0, 0]
    assert untimed(contents(out)) in alone
