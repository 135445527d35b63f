"""Write settings.tsv and testdata/checksums.tsv from gemmi and spglib.

Run it from any folder, with both installed. The checksums come from the
libraries' own operators, so the Go tests hold our reading of every Hall symbol
against them.
"""

import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path

import gemmi
import spglib

HERE = Path(__file__).parent
SPGLIB_SETTINGS = 530
FIRST_CUBIC = 195


def checksum(operators: Iterable[tuple[Sequence[Sequence[float]], Sequence[float]]]) -> int:
    """Sum the CRC-32 of each operator, as twelve integers in 24ths."""
    total = 0
    for rotation, translation in operators:
        numbers = [round(24 * x) for row in rotation for x in row]
        numbers += [round(24 * x) % 24 for x in translation]
        total += zlib.crc32(" ".join(map(str, numbers)).encode())
    return total


def gemmi_checksum(group: gemmi.SpaceGroup) -> int:
    matrices = [op.float_seitz() for op in group.operations()]
    return checksum(([row[:3] for row in m[:3]], [row[3] for row in m[:3]]) for m in matrices)


def other_names(group: gemmi.SpaceGroup, index: int) -> list[str]:
    """List the short monoclinic symbol, the one with e, and the old cubic one."""
    names = []
    if group.crystal_system_str() == "monoclinic":
        names.append(" ".join(part for part in group.hm.split() if part != "1"))
    if group.number >= FIRST_CUBIC and " -3" in group.hm:
        names.append(group.hm.replace(" -3", " 3"))
    if index < SPGLIB_SETTINGS:
        kind = spglib.get_spacegroup_type(index + 1)
        if kind is not None and "e" in kind.international:
            names.append(kind.international)
    return names


def main() -> None:
    settings, checksums = [], []
    for index, group in enumerate(gemmi.spacegroup_table()):
        if index >= SPGLIB_SETTINGS and group.hm.endswith(("a)", "2a", "3a")):
            continue  # shifted origins with names that only CCP4 uses
        expected = gemmi_checksum(group)
        if index < SPGLIB_SETTINGS:
            listed = spglib.get_symmetry_from_database(index + 1)
            if listed is None or expected != checksum(
                zip(listed["rotations"], listed["translations"], strict=True)
            ):
                raise SystemExit(f"gemmi and spglib differ on {group.xhm()}")
        names = ",".join([group.hm, *other_names(group, index)])
        choice = group.ext.strip("\0") or group.qualifier or "."
        settings.append(f"{group.number}\t{choice}\t{group.hall}\t{names}\n")
        checksums.append(f"{group.xhm()}\t{expected}\n")
    (HERE / "settings.tsv").write_text("".join(settings))
    (HERE / "testdata").mkdir(exist_ok=True)
    (HERE / "testdata" / "checksums.tsv").write_text("".join(checksums))


if __name__ == "__main__":
    main()
