"""Download the paper's public data sets and convert them to gzipped extended XYZ.

Point SOAPMAP_DATA at the folder afterwards. docs/paper.md credits the data.
Needs `pip install ase spglib`.
"""

import argparse
import csv
import gzip
import io
import json
import random
import re
import socket
import sys
import tarfile
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from http import HTTPStatus
from http.client import HTTPException
from pathlib import Path
from typing import Any

import ase.io
import numpy as np
import spglib
from ase import Atoms
from numpy.typing import NDArray
from scipy.spatial import KDTree

# Paths on GitHub, each pinned to a commit.
CHEMISCOPE = "lab-cosmo/chemiscope/raw/85bc52931cca00e94d80e7d7093b004c9627b9df/examples"
CDVAE = "txie-93/cdvae/raw/f857f598d6f6cca5dc1ea0582d228f12dcc2c2ea/data"
QM9 = "larsbratholm/mulliken_example/archive/b5f1e03f129703e4ec3eee24f25f21600b79ef62.tar.gz"

QM9_COUNT = 10_000
QM9_PROPERTIES = ("mu", "alpha", "homo", "lumo", "gap", "r2", "zpve", "U0", "U", "H", "G", "Cv")
SITE_NEIGHBOURS = 50  # so many distances tell the distinct Si sites of a framework apart
PRIMITIVE_TOLERANCE = 0.05  # Å
ATTEMPTS = 3
TIMEOUT = 60  # seconds without a byte


class DownloadError(Exception):
    """A published file could not be fetched."""


@dataclass(frozen=True)
class Downloads:
    """The published files, each fetched once and kept in a folder."""

    server: str
    folder: Path

    def get(self, path: str) -> Path:
        file = self.folder / path
        if not file.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            download(f"{self.server.rstrip('/')}/{path}", file)
        return file


def download(url: str, file: Path) -> None:
    partial = file.with_name(file.name + ".part")
    for attempt in range(1, ATTEMPTS + 1):
        try:
            urllib.request.urlretrieve(url, partial)
        except (OSError, HTTPException) as error:
            partial.unlink(missing_ok=True)
            missing = (
                isinstance(error, urllib.error.HTTPError) and error.code == HTTPStatus.NOT_FOUND
            )
            if missing or attempt == ATTEMPTS:
                raise DownloadError(f"{url}: {error}; try again, or save it as {file}") from error
            time.sleep(attempt)
        else:
            partial.replace(file)
            return


def read_chemiscope(downloads: Downloads, name: str) -> Any:
    with gzip.open(downloads.get(f"{CHEMISCOPE}/{name}.json.gz")) as file:
        return json.load(file)


def chemiscope_frames(downloads: Downloads, data: Any, **renamed: str) -> Iterator[Atoms]:
    """Yield the structures, with the listed properties under their new names."""
    for index, entry in enumerate(data["structures"]):
        if "data" in entry:
            entry = json.loads(downloads.get(f"{CHEMISCOPE}/{entry['data']}").read_bytes())
        frame = Atoms(entry["names"], np.column_stack([entry["x"], entry["y"], entry["z"]]))
        if "cell" in entry:
            frame.set_cell(np.reshape(entry["cell"], (3, 3)))
            frame.set_pbc(True)
        frame.info = {new: data["properties"][old]["values"][index] for new, old in renamed.items()}
        yield frame


def csd1000r(downloads: Downloads) -> Iterator[Atoms]:
    data = read_chemiscope(downloads, "CSD-1000R")
    start = 0
    for frame in chemiscope_frames(downloads, data):
        for name in ("CS_local", "CS_total"):
            values = data["properties"][name]["values"][start : start + len(frame)]
            frame.arrays[name] = np.array(values, dtype=float)
        start += len(frame)
        yield frame


def arginine(downloads: Downloads) -> Iterator[Atoms]:
    data = read_chemiscope(downloads, "Arginine-Dipeptide")
    return chemiscope_frames(
        downloads, data, energy="Energy", phi="φ", psi="Ψ", omega1="ω1", omega2="ω2"
    )


def azaphenacenes(downloads: Downloads) -> Iterator[Atoms]:
    data = read_chemiscope(downloads, "Azaphenacenes")
    names = {"isomer": "groups", "packing": "Heuristic_Classes"}
    for frame in chemiscope_frames(downloads, data, energy="energy", mobility="mobility", **names):
        yield primitive(frame)


def primitive(supercell: Atoms) -> Atoms:
    found = spglib.standardize_cell(
        (supercell.cell.tolist(), supercell.get_scaled_positions(), supercell.numbers.tolist()),
        to_primitive=True,
        no_idealize=True,
        symprec=PRIMITIVE_TOLERANCE,
    )
    if found is None:
        return supercell
    cell, fractions, numbers = found
    return Atoms(numbers, scaled_positions=fractions, cell=cell, pbc=True, info=supercell.info)


def zeolites(downloads: Downloads) -> Iterator[Atoms]:
    """Energies are published per distinct Si site; a framework gets their mean over all its Si."""
    data = read_chemiscope(downloads, "Zeolites")
    owners, centers = np.array([(e["structure"], e["center"]) for e in data["environments"]]).T
    energies = np.array(data["properties"]["Energy per SiO2"]["values"])
    for index, frame in enumerate(chemiscope_frames(downloads, data)):
        silicon = np.flatnonzero(frame.symbols == "Si")
        distances = neighbour_distances(frame)
        _, site = KDTree(distances[centers[owners == index]]).query(distances[silicon])
        frame.info["energy_per_si"] = round(energies[owners == index][site].mean(), 6)
        frame.info["volume_per_si"] = round(frame.get_volume() / len(silicon), 6)
        yield frame


def neighbour_distances(crystal: Atoms) -> NDArray[np.float64]:
    """Return each atom's sorted distances to its neighbours, which symmetry copies share."""
    cell, _ = crystal.cell.minkowski_reduce()
    positions = (cell.scaled_positions(crystal.positions) % 1) @ cell
    shifts = (np.array(list(np.ndindex(5, 5, 5))) - 2) @ cell
    images = KDTree((positions + shifts[:, None]).reshape(-1, 3), balanced_tree=False)
    return np.asarray(images.query(positions, SITE_NEIGHBOURS)[0])


def cif_table(file: Path, *numbers: str) -> Iterator[Atoms]:
    """Yield the crystals of a CSV file that has a CIF in each row."""
    with file.open(newline="") as rows:
        for row in csv.DictReader(rows):
            read = next(ase.io.iread(io.StringIO(row["cif"]), format="cif"))
            info = {"material_id": row["material_id"]} | {key: float(row[key]) for key in numbers}
            yield Atoms(read.numbers, read.positions, cell=read.cell, pbc=True, info=info)


def carbon(downloads: Downloads) -> Iterator[Atoms]:
    for part in ("val", "test"):
        yield from cif_table(downloads.get(f"{CDVAE}/carbon_24/{part}.csv"), "energy_per_atom")


def perovskites(downloads: Downloads) -> Iterator[Atoms]:
    return cif_table(downloads.get(f"{CDVAE}/perov_5/val.csv"), "heat_all", "dir_gap")


def qm9(downloads: Downloads) -> Iterator[Atoms]:
    texts = {}
    with tarfile.open(downloads.get(QM9)) as archive:
        for member in archive:
            match = re.search(r"/qm9/dsgdb9nsd_(\d+)\.xyz$", member.name)
            if match and (file := archive.extractfile(member)):
                texts[int(match[1])] = file.read().decode()
    # Of the random module, only random() is promised to stay the same between Python versions.
    rng = random.Random(0)
    drawn = sorted(sorted(texts), key=lambda _: rng.random())[:QM9_COUNT]
    return (qm9_molecule(texts[number]) for number in sorted(drawn))


def qm9_molecule(text: str) -> Atoms:
    count, header, *lines = text.replace("*^", "e").splitlines()  # Mathematica's exponents
    _, number, *values = header.split()
    rows = [line.split() for line in lines[: int(count)]]
    molecule = Atoms([row[0] for row in rows], np.array([row[1:4] for row in rows], dtype=float))
    molecule.info["id"] = int(number)
    # The first three values are rotational constants.
    molecule.info.update(zip(QM9_PROPERTIES, map(float, values[3:]), strict=True))
    return molecule


DATA_SETS: dict[str, Callable[[Downloads], Iterator[Atoms]]] = {
    convert.__name__: convert
    for convert in (arginine, azaphenacenes, carbon, csd1000r, perovskites, qm9, zeolites)
}


def write(frames: Iterable[Atoms], file: Path) -> int:
    """Write the file whole or not at all, and return the number of frames."""
    converted = list(frames)
    partial = file.with_name(file.name + ".part")
    with gzip.open(partial, "wt", compresslevel=6) as text:
        ase.io.write(text, converted, format="extxyz")
    partial.replace(file)
    return len(converted)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the data sets go")
    parser.add_argument("--only", nargs="+", choices=DATA_SETS, default=DATA_SETS)
    parser.add_argument("--server", default="https://github.com", help="or a mirror of its paths")
    args = parser.parse_args()

    socket.setdefaulttimeout(TIMEOUT)
    downloads = Downloads(args.server, args.folder / "downloads")
    status = 0
    for name in args.only:
        file = args.folder / f"{name}.xyz.gz"
        try:
            print(f"{file}: {write(DATA_SETS[name](downloads), file)} structures", flush=True)
        except DownloadError as error:
            print(f"{name}: {error}", file=sys.stderr)
            status = 1
        except (ValueError, KeyError, EOFError, gzip.BadGzipFile, tarfile.TarError) as error:
            advice = f"delete its files under {downloads.folder} and try again"
            print(f"{name}: a download is not as published ({error!r}); {advice}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
