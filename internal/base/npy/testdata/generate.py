"""Write the files that the tests read, with numpy itself."""

from pathlib import Path

import numpy as np

HERE = Path(__file__).parent
MATRIX = np.array([[0, -1, 2], [3, 4, -5], [6, 7, 8], [9, 10, 100]])

for name, dtype in {"f2": "<f2", "f4": "<f4", "f8-big": ">f8", "i1": "i1", "i4-big": ">i4"}.items():
    np.save(HERE / f"{name}.npy", MATRIX.astype(dtype))
np.save(HERE / "f8.npy", MATRIX.astype(float))
np.save(HERE / "fortran.npy", np.asfortranarray(MATRIX, dtype=float))
np.savez_compressed(
    HERE / "archive.npz",
    matrix=np.asfortranarray(MATRIX, dtype=np.float32),
    version=1,
    names=["Å", "longer"],
    text="γ = 1",
)
