"""scripts/get_data.py, against a server on loopback that mirrors the published files."""

import csv
import functools
import gzip
import io
import itertools
import os
import subprocess
import sys
import tarfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import ase.io
import numpy as np
import pytest
from ase.neighborlist import neighbor_list

SCRIPT = Path(__file__).parent.parent / "scripts" / "get_data.py"
CHEMISCOPE = "lab-cosmo/chemiscope/raw/85bc52931cca00e94d80e7d7093b004c9627b9df/examples"
CDVAE = "txie-93/cdvae/raw/f857f598d6f6cca5dc1ea0582d228f12dcc2c2ea/data"
QM9 = "larsbratholm/mulliken_example/archive/b5f1e03f129703e4ec3eee24f25f21600b79ef62.tar.gz"
PEROVSKITES = f"{CDVAE}/perov_5/val.csv"
CARBON_ROWS = 100  # of each table, as ASE is slow to read CIF


def read(file):
    # ASE seeks back for every frame, which restarts a gzip stream.
    return ase.io.read(io.StringIO(gzip.decompress(file.read_bytes()).decode()), ":", "extxyz")


class Handler(SimpleHTTPRequestHandler):
    def copyfile(self, source, output):
        self.server.served.append(self.path)
        if self.server.cut_short > 0:
            self.server.cut_short -= 1
            output.write(source.read(20))
        else:
            super().copyfile(source, output)

    def log_message(self, *args):
        pass


class Mirror(ThreadingHTTPServer):
    """Serves a folder, and breaks off the first `cut_short` answers."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), functools.partial(Handler, directory=folder))
        self.folder, self.served, self.cut_short = folder, [], 0

    def place(self, path):
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        return file

    def get_data(self, folder, *names):
        server = f"http://127.0.0.1:{self.server_port}"
        command = [sys.executable, SCRIPT, folder, "--server", server, "--only", *names]
        env = {**os.environ, "no_proxy": "127.0.0.1"}
        return subprocess.run(command, env=env, capture_output=True, text=True)

    def convert(self, folder, name):
        done = self.get_data(folder, name)
        assert done.returncode == 0, done.stderr
        return read(folder / f"{name}.xyz.gz")


@pytest.fixture
def mirror(tmp_path_factory):
    with Mirror(tmp_path_factory.mktemp("mirror")) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def published(mirror, shared):
    """The mirror, with the files as their publishers ship them."""
    source = shared / "data" / "published"
    for file in source.glob("*.json.gz"):
        mirror.place(f"{CHEMISCOPE}/{file.name}").write_bytes(file.read_bytes())
    with tarfile.open(source / "azaphenacenes-structures.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            content = archive.extractfile(member).read()
            mirror.place(f"{CHEMISCOPE}/{member.name}").write_bytes(content)
    for file in source.glob("carbon_24/*.csv.gz"):
        head = mirror.place(f"{CDVAE}/carbon_24/{file.stem}")
        with gzip.open(file, "rt", newline="") as rows, head.open("w", newline="") as out:
            csv.writer(out).writerows(itertools.islice(csv.reader(rows), 1 + CARBON_ROWS))
    with tarfile.open(mirror.place(QM9), "w:gz") as archive:
        archive.add(source / "qm9", "mulliken_example-b5f1e03/qm9")
    return mirror


def perovskite(mirror):
    """Put a table of one crystal on the mirror, and return that crystal."""
    sites = [(0, 0, 0), (0.5, 0.5, 0.5), (0, 0.5, 0.5), (0.5, 0, 0.5), (0.5, 0.5, 0)]
    crystal = ase.Atoms("SrTiO3", scaled_positions=sites, cell=[3.9] * 3, pbc=True)
    cif = io.BytesIO()
    crystal.write(cif, format="cif")
    crystal.info = {"material_id": 7, "heat_all": -0.25, "dir_gap": 3.5}
    row = {"cif": cif.getvalue().decode(), "formula": "SrTiO3", **crystal.info}
    with mirror.place(PEROVSKITES).open("w", newline="") as file:
        csv.writer(file).writerows([row.keys(), row.values()])
    return crystal


def assert_same(got, want):
    # ASE reads `energy` into a calculator.
    assert (got.calc and got.calc.results) == (want.calc and want.calc.results)
    assert got.info.keys() == want.info.keys()
    for name, value in want.info.items():
        # Two frameworks have Si sites so alike that either may be taken for the other.
        assert got.info[name] == pytest.approx(value, abs=1e-3 if name == "energy_per_si" else 2e-6)
    assert got.pbc.tolist() == want.pbc.tolist()
    assert got.arrays.keys() == want.arrays.keys()
    for name in want.arrays.keys() - {"positions"}:
        assert np.array_equal(got.arrays[name], want.arrays[name]), name
    if max(np.abs(got.positions - want.positions).max(), np.abs(got.cell - want.cell).max()) > 1e-6:
        # The same crystal may come with other axes or images.
        assert got.get_volume() == pytest.approx(want.get_volume())
        distances = [np.sort(neighbor_list("d", crystal, 4.0)) for crystal in (got, want)]
        np.testing.assert_allclose(*distances, atol=1e-5)


@pytest.mark.parametrize("name", ["arginine", "azaphenacenes", "csd1000r", "zeolites"])
def test_conversion_gives_the_known_data(published, shared, tmp_path, name):
    known = read(shared / "data" / f"{name}.xyz.gz")
    for got, want in zip(published.convert(tmp_path, name), known, strict=True):
        assert_same(got, want)


def test_carbon(published, shared, tmp_path):
    known = {c.info["material_id"]: c for c in read(shared / "data" / "carbon.xyz.gz")}
    crystals = published.convert(tmp_path, "carbon")
    assert len(crystals) == 2 * CARBON_ROWS
    assert crystals[0].info["material_id"] == next(iter(known))
    for got in crystals:
        assert_same(got, known[got.info["material_id"]])


def test_qm9(published, shared, tmp_path):
    molecules = {m.info["id"]: m for m in published.convert(tmp_path, "qm9")}
    assert len(molecules) == len(list((shared / "data" / "published" / "qm9").iterdir()))
    known = [m for m in read(shared / "data" / "qm9.xyz.gz") if m.info["id"] in molecules]
    assert known
    for want in known:
        assert_same(molecules[want.info["id"]], want)


def test_broken_off_download_is_retried_and_then_kept(mirror, tmp_path):
    want = perovskite(mirror)
    mirror.cut_short = 1
    for _ in range(2):
        (got,) = mirror.convert(tmp_path, "perovskites")
        assert_same(got, want)
        assert mirror.served == [f"/{PEROVSKITES}"] * 2


def test_download_that_never_completes_leaves_no_file(mirror, tmp_path):
    perovskite(mirror)
    mirror.cut_short = 100
    assert mirror.get_data(tmp_path, "perovskites").returncode == 1
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_failures_are_named_and_do_not_stop_other_data_sets(mirror, tmp_path):
    perovskite(mirror)
    mirror.place(f"{CHEMISCOPE}/Zeolites.json.gz").write_text("<html>Please sign in</html>")
    done = mirror.get_data(tmp_path, "arginine", "zeolites", "perovskites")
    assert done.returncode == 1
    assert "Arginine-Dipeptide.json.gz: HTTP Error 404" in done.stderr
    assert "zeolites: a download is not as published" in done.stderr
    assert [file.name for file in tmp_path.glob("*.gz*")] == ["perovskites.xyz.gz"]
