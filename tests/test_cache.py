"""The feature cache changes how long a run takes, and nothing else."""

import os
import subprocess

import ase.io
import pytest
from ase.build import bulk

HIT = "from the cache"


def write_cells(path, nudge=0.0):
    """Cells of many atoms, whose pooled features are worth keeping."""
    cells = [bulk("Si", cubic=True) * 2 for _ in range(12)]
    for seed, atoms in enumerate(cells):
        atoms.rattle(0.1, seed=seed)
    cells[7].positions[5, 1] += nudge
    ase.io.write(path, cells)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOAPMAP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("SOAPMAP_CACHE_SIZE", raising=False)
    write_cells(tmp_path / "cells.xyz")
    return tmp_path / "cache"


@pytest.fixture
def command(pipeline):
    return [pipeline, "map", "cells.xyz", "--set=output.write=[map]"]


@pytest.fixture
def make_map(command, cache):
    """Returns map.csv, and whether the features came from the cache."""

    def make(*extra):
        done = subprocess.run([*command, *extra], capture_output=True, text=True, check=True)
        return (cache.parent / "out/map.csv").read_text(), HIT in done.stderr

    return make


def test_a_second_run_reads_what_the_first_computed(make_map, cache):
    plain, _ = make_map("--no-cache")
    assert not cache.exists()
    assert make_map() == (plain, False)
    assert make_map() == (plain, True)
    assert make_map("--no-cache") == (plain, False)
    assert make_map("--set=model.components=3")[1]


@pytest.mark.parametrize(
    "setting",
    [
        "soap.cutoff=4.1",
        "soap.sigma=0.31",
        "soap.smoothing=0.4",
        "soap.center_weight=0",
        "soap.normalize=false",
        "soap.species=[O, Si]",
        "soap.radial_scaling={rate: 1, scale: 2, exponent: 3}",
        "soap.select=5",
        "samples.pooling=sum",
        "input.frames=::-1",
    ],
)
def test_other_settings_get_their_own_features(make_map, setting):
    make_map()
    assert make_map("--set", setting) == make_map("--set", setting, "--no-cache")


def test_an_edit_that_keeps_size_and_date_is_noticed(make_map, tmp_path):
    before, _ = make_map()
    cells = tmp_path / "cells.xyz"
    was = cells.stat()
    write_cells(cells, nudge=1e-6)
    os.utime(cells, ns=(was.st_atime_ns, was.st_mtime_ns))
    assert cells.stat().st_size == was.st_size
    after, hit = make_map()
    assert (after != before, hit) == (True, False)


def test_a_damaged_entry_is_replaced(make_map, cache):
    plain, _ = make_map()
    (entry,) = cache.iterdir()
    data = bytearray(entry.read_bytes())
    data[len(data) // 2] ^= 1
    for damaged in (data, data[:1000], b""):
        entry.write_bytes(damaged)
        assert make_map() == (plain, False)
    assert make_map() == (plain, True)


def test_an_unusable_cache_costs_only_time(make_map, cache):
    plain, _ = make_map("--no-cache")
    cache.write_text("a file")
    assert make_map() == (plain, False)


def test_runs_at_once(make_map, command, tmp_path):
    plain, _ = make_map("--no-cache")
    processes = [subprocess.Popen([*command, "--quiet", f"--out={n}"]) for n in range(4)]
    assert [process.wait() for process in processes] == [0] * 4
    assert {(tmp_path / f"{n}/map.csv").read_text() for n in range(4)} == {plain}
    assert make_map() == (plain, True)


def test_limit_and_clear(make_map, pipeline, cache, monkeypatch):
    make_map()
    (first,) = cache.iterdir()
    monkeypatch.setenv("SOAPMAP_CACHE_SIZE", str(first.stat().st_size * 3 // 2))
    make_map("--set=soap.cutoff=3")
    (second,) = cache.iterdir()
    assert second != first
    (cache / "notes.txt").write_text("mine")
    subprocess.run([pipeline, "cache", "clear"], check=True)
    assert [path.name for path in cache.iterdir()] == ["notes.txt"]
