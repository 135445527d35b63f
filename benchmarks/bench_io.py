"""Reading extended XYZ and CIF against ASE, and how the time grows with the input."""

import gzip
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import Bench, Row, Run, at_most, fastest, require_close, speedup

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


def ase_read(path: str, repeats: int) -> dict[str, Any]:
    import ase.io

    files = sorted(Path(path).iterdir()) if Path(path).is_dir() else [Path(path)]
    kind = "cif" if files[0].suffix == ".cif" else "extxyz"
    seconds, frames = fastest(
        repeats, lambda: [frame for file in files for frame in ase.io.iread(file, format=kind)]
    )
    volume = sum(frame.cell.volume for frame in frames)
    return {"seconds": seconds, "atoms": sum(map(len, frames)), "volume": volume}


def ours(bench: Bench, path: Path) -> Run:
    return bench.driver("read", path, threads=1)


def compare(bench: Bench, work: str, path: Path) -> Row:
    us, them = ours(bench, path), bench.peer(ase_read, path, 1 if bench.quick else 2, threads=1)
    for total in ("atoms", "volume"):
        require_close(total, [1 + us.result[total]], [1 + them.result[total]], 1e-9)
    return speedup(f"{work}, {us.result['atoms']:,} atoms, one thread", us, "ASE", them, 10)


def growth(bench: Bench, work: str, once: bytes, tenfold: bytes) -> Row:
    runs = []
    for text in (once, tenfold):
        (bench.work / "input").write_bytes(text)
        runs.append(ours(bench, bench.work / "input"))
    small, large = runs
    require_close("atoms", [large.result["atoms"]], [10 * small.result["atoms"]], 0)
    return Row(work, large.seconds / small.seconds, at_most(12), large, "a tenth of it", small)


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


def run(bench: Bench) -> Iterator[Row]:
    for name in ["csd1000r"] if bench.quick else ["carbon", "qm9", "csd1000r"]:
        text = gzip.decompress(bench.data(f"{name}.xyz.gz").read_bytes())
        (bench.work / "frames.xyz").write_bytes(text)
        yield compare(bench, f"Read extended XYZ, {name}", bench.work / "frames.xyz")
    listed, symmetric = write_cifs(bench, 2 if bench.quick else 20)
    yield compare(bench, "Read CIFs in P1", listed)
    yield compare(bench, "Read CIFs with symmetry", symmetric)

    blocks = b"".join(file.read_bytes() for file in sorted(listed.iterdir()))
    layers = 1 if bench.quick else 10
    yield growth(bench, "Time for ten times the XYZ frames", text, 10 * text)
    yield growth(bench, "Time for ten times the CIF blocks", blocks, 10 * blocks)
    work = f"Time for ten times the atoms in one frame ({100_000 * layers:,})"
    yield growth(bench, work, one_frame(layers), one_frame(10 * layers))
