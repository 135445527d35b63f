"""Writes the samples in ASE's formats. Run it in this folder."""

import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
from ase import Atoms
from ase.calculators.singlepoint import SinglePointCalculator
from ase.db import connect
from ase.io import write

slab = Atoms("PtH", [[0, 0, 0], [0, 0, 1.6]], cell=[3, 4, 20], pbc=[True, True, False], tags=[1, 0])
slab.calc = SinglePointCalculator(slab, energy=-6.5, forces=np.array([[0, 0, 0.5], [0, 0, -0.5]]))
slab.info["site"] = "top"
argon = Atoms("Ar", magmoms=[0.5])

write("images.traj", [slab, slab, argon])
for name in ("rows.json", "rows.db"):
    Path(name).unlink(missing_ok=True)
    with connect(name) as database:
        database.write(slab, site="top", data={"gap": np.array([1.5], dtype=np.float32)})
        database.write(slab)
        database.write(argon)
        database.delete([2])

# The tables that only serve ASE's queries would make the sample ten times as large.
with closing(sqlite3.connect("rows.db", isolation_level=None)) as raw:
    for kind, name in raw.execute("SELECT type, name FROM sqlite_master").fetchall():
        if name != "systems" and not name.startswith("sqlite_"):
            raw.execute(f"DROP {kind} IF EXISTS {name}")
    raw.executescript("PRAGMA page_size = 512; VACUUM")
