"""Reading files against ASE, how time and memory grow with the input, and the command's start."""

import gzip
import sqlite3
import subprocess
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import logs
import numpy as np
from harness import Bench, Row, Run, at_most, fastest, require_close, speedup
from harness.bench import ROOT

SAMPLES = {
    ".res": "packed.res",
    "SDF": "two.sdf",
    "PDB": "models.pdb",
    "mol2": "two.mol2",
    ".gro": "water.gro",
    "ASE JSON": "rows.json",
    "pymatgen JSON": "entries.json",
}

QUARTZ = """data_quartz
_symmetry_space_group_name_H-M 'P 32 2 1'
_symmetry_Int_Tables_number 154
_cell_length_a {a}
_cell_length_b {a}
_cell_length_c 5.405
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 120
loop_
_atom_site_label
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Si1 0.4697 0 0.666667
O1 0.4135 0.2669 0.7858
"""


def ase_read(path: str, kind: str, repeats: int) -> dict[str, Any]:
    import ase.io

    files = sorted(Path(path).iterdir()) if Path(path).is_dir() else [Path(path)]
    seconds, frames = fastest(
        repeats, lambda: [frame for file in files for frame in ase.io.iread(file, format=kind)]
    )
    return {
        "seconds": seconds,
        "atoms": sum(map(len, frames)),
        "volume": sum(frame.cell.volume for frame in frames),
        "energy": sum(frame.calc.results.get("energy", 0) for frame in frames if frame.calc),
    }


def ours(bench: Bench, path: Path, repeats: int = 5) -> Run:
    return bench.driver("read", f"-repeats={1 if bench.quick else repeats}", path, threads=1)


def compare(bench: Bench, work: str, path: Path, kind: str) -> Row:
    us = ours(bench, path)
    them = bench.peer(ase_read, path, kind, 1 if bench.quick else 2, threads=1)
    for total in ("atoms", "volume", "energy"):
        # For pw.x, ASE takes the Bohr and the Rydberg of 2006.
        tolerance = 1e-6 if kind == "espresso-out" else 1e-9
        require_close(total, [1 + us.result[total]], [1 + them.result[total]], tolerance)
    floor = 10 if kind in ("extxyz", "cif") else 5
    return speedup(f"{work}, {us.result['atoms']:,} atoms, one thread", us, "ASE", them, floor)


def growth(bench: Bench, work: str, once: Path, tenfold: Path, repeats: int = 5) -> Row:
    small, large = ours(bench, once, repeats), ours(bench, tenfold, repeats)
    require_close("atoms", [large.result["atoms"]], [10 * small.result["atoms"]], 0)
    return Row(work, large.seconds / small.seconds, at_most(12), large, "a tenth of it", small)


def saved(bench: Bench, *texts: bytes) -> list[Path]:
    paths = [bench.work / f"input{i}" for i in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text)
    return paths


def one_frame(layers: int) -> bytes:
    """Returns a simple cubic crystal of 10,000 atoms per layer."""
    layer = "".join(f"Po {3.3 * (i // 100):.6f} {3.3 * (i % 100):.6f} Z\n" for i in range(10_000))
    header = f'{10_000 * layers}\nLattice="330 0 0 0 330 0 0 0 {3.3 * layers}"\n'
    return (header + "".join(layer.replace("Z", f"{3.3 * z:.6f}") for z in range(layers))).encode()


def write_cifs(bench: Bench, count: int) -> tuple[Path, Path]:
    """Writes a folder of molecular crystals in P1, and one of quartz with its symmetry."""
    import ase.io

    listed, symmetric = bench.work / "p1", bench.work / "quartz"
    listed.mkdir()
    symmetric.mkdir()
    for i, frame in enumerate(ase.io.iread(bench.data("csd1000r.xyz.gz"), f":{count}")):
        ase.io.write(listed / f"{i}.cif", frame)
        (symmetric / f"{i}.cif").write_text(QUARTZ.format(a=4.9 + i / 1000))
    return listed, symmetric


def plain_files(bench: Bench) -> Iterator[Row]:
    for name in ["csd1000r"] if bench.quick else ["carbon", "qm9", "csd1000r"]:
        text = gzip.decompress(bench.data(f"{name}.xyz.gz").read_bytes())
        yield compare(bench, f"Read extended XYZ, {name}", saved(bench, text)[0], "extxyz")
    listed, symmetric = write_cifs(bench, 2 if bench.quick else 20)
    yield compare(bench, "Read CIFs in P1", listed, "cif")
    yield compare(bench, "Read CIFs with symmetry", symmetric, "cif")

    blocks = b"".join(file.read_bytes() for file in sorted(listed.iterdir()))
    layers = 1 if bench.quick else 10
    for work, once, tenfold in [
        ("XYZ frames", text, 10 * text),
        ("CIF blocks", blocks, 10 * blocks),
        (f"atoms in one frame ({100_000 * layers:,})", one_frame(layers), one_frame(10 * layers)),
    ]:
        small, large = saved(bench, once, tenfold)
        yield growth(bench, f"Time for ten times the {work}", small, large)


def simulation_logs(bench: Bench) -> Iterator[Row]:
    steps, once, tenfold = 10 if bench.quick else 500, bench.work / "once", bench.work / "tenfold"
    for name, log, kind in [
        ("OUTCAR", logs.outcar(), "vasp-out"),
        ("vasprun.xml", logs.vasprun(), "vasp-xml"),
        ("pw.x output", logs.pwx(), "espresso-out"),
    ]:
        yield compare(bench, f"Read {name}, {steps} steps", log.write(once, steps), kind)
        work = f"Time for ten times the steps of {name}"
        yield growth(bench, work, once, log.write(tenfold, 10 * steps), repeats=3)

    log, megabytes = logs.outcar(), 10 if bench.quick else 1000
    steps = megabytes * 10**6 // len(log.step) + 1
    large = ours(bench, log.write(tenfold, steps), repeats=1)
    tenfold.unlink()
    require_close("atoms", [large.result["atoms"]], [64 * steps], 0)
    work = f"Memory for an OUTCAR of {megabytes:,} MB"
    yield Row(work, large.peak / (1 << 20), at_most(200), large, unit="MiB")


def write_images(path: Path, atoms: int, count: int) -> Path:
    """Writes copper with energies, forces and stresses, as a trajectory or a database."""
    import ase.build
    import ase.io
    from ase.calculators.emt import EMT
    from ase.calculators.singlepoint import SinglePointCalculator

    side = round((atoms / 4) ** (1 / 3))
    image = ase.build.bulk("Cu", cubic=True).repeat(side)
    image.rattle(0.05)
    results = EMT().calculate_properties(image, ["energy", "forces", "stress"])
    kept = {name: results[name] for name in ("energy", "forces", "stress")}
    image.calc = SinglePointCalculator(image, **kept)
    ase.io.write(path, count * [image])
    return path


def with_rows_tenfold(database: Path) -> Path:
    """Copies the rows in SQL, since ASE takes a millisecond to write each."""
    copy = database.with_stem("tenfold")
    copy.write_bytes(database.read_bytes())
    with closing(sqlite3.connect(copy)) as raw, raw:
        names = ", ".join(
            row[1] for row in raw.execute("PRAGMA table_info(systems)").fetchall()[2:]
        )
        (count,) = raw.execute("SELECT count(*) FROM systems").fetchone()
        for _ in range(9):
            raw.execute(
                f"INSERT INTO systems ({names}) SELECT {names} FROM systems WHERE id <= {count}"
            )
    return copy


def files_of_ase(bench: Bench) -> Iterator[Row]:
    count = 10 if bench.quick else 1000
    for kind in ("traj", "db"):
        small = write_images(bench.work / f"small.{kind}", 32, count)
        yield compare(bench, f"Read ASE's .{kind}, frames of 32 atoms", small, kind)
        if not bench.quick:  # the weakest case: ASE copies arrays, and we check each atom
            large = write_images(bench.work / f"large.{kind}", 864, count // 4)
            yield compare(bench, f"Read ASE's .{kind}, frames of 864 atoms", large, kind)
        if kind == "db":
            tenfold = with_rows_tenfold(small)
        else:
            tenfold = write_images(small.with_stem("tenfold"), 32, 10 * count)
        yield growth(bench, f"Time for ten times the frames of a .{kind}", small, tenfold)


def deepmd_system(folder: Path, frames: int) -> Path:
    (folder / "set.000").mkdir(parents=True)
    (folder / "type.raw").write_text(64 * "0\n")
    (folder / "type_map.raw").write_text("Si\n")
    rows = {"coord": logs.EDGE * logs.FRACTIONS, "force": logs.FORCES, "box": logs.EDGE * np.eye(3)}
    for name, row in rows.items():
        np.save(folder / "set.000" / name, np.tile(row.ravel(), (frames, 1)))
    return folder


def one_structure(kind: str, count: int) -> bytes:
    places = [f"{3 * (i % 100)} {3 * (i // 100 % 100)} {3 * (i // 10_000)}" for i in range(count)]
    if kind == "geometry.in":
        return "".join(f"atom {place} Ar\n" for place in places).encode()
    box = "".join(f"0 300 {axis}lo {axis}hi\n" for axis in "xyz")
    rows = "".join(f"{count - i} 1 {place}\n" for i, place in enumerate(places))
    return f"argon\n{count} atoms\n1 atom types\n{box}Masses\n1 39.948\nAtoms\n{rows}".encode()


def other_formats(bench: Bench) -> Iterator[Row]:
    count = 10 if bench.quick else 2000
    for name, sample in SAMPLES.items():
        text = count * (ROOT / "internal/structio/testdata/outputs" / sample).read_bytes()
        small, large = saved(bench, text, 10 * text)
        yield growth(bench, f"Time for ten times the frames of {name}", small, large, repeats=3)
    small, large = (deepmd_system(bench.work / f"deepmd{n}", n) for n in (count, 10 * count))
    yield growth(bench, "Time for ten times the frames of DeePMD", small, large, repeats=3)
    for kind in ("LAMMPS data", "geometry.in"):
        small, large = saved(bench, *(one_structure(kind, n) for n in (20 * count, 200 * count)))
        yield growth(bench, f"Time for ten times the atoms of {kind}", small, large, repeats=3)


def start_of(bench: Bench, program: Path) -> Run:
    """Times the starts here, since the meter's own would hide them."""
    command = [str(program), "--version"]
    seconds, _ = fastest(3 if bench.quick else 100, lambda: subprocess.check_output(command))
    return Run(seconds, bench.measure(command, threads=2).peak, "")


def start(bench: Bench) -> Row:
    work, now = "Time to start the command", start_of(bench, bench.build("cmd/pipeline"))
    release = bench.release()
    if release is None:
        return Row(work, 1e3 * now.seconds, ours=now, unit="ms")
    before = start_of(bench, release)
    return Row(work, now.seconds / before.seconds, at_most(1.1), now, "the first release", before)


def run(bench: Bench) -> Iterator[Row]:
    yield from plain_files(bench)
    yield from simulation_logs(bench)
    yield from files_of_ase(bench)
    yield from other_formats(bench)
    yield start(bench)
