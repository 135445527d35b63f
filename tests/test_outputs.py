"""annotated.xyz, as ASE reads it."""

import ase.io
import numpy as np

AWKWARD = (
    'uid=0042 pdb=1d66 id=007 polar="_JSON [[1.5, 0.5], [0.25, 2.5]]" lattice=fcc flag ok=TRUE '
    'sites="1 9" one="3" nested="_JSON {\\"a\\": [1]}" note=\'two words\' mask="T F" under=1_000'
)


def chains(path, extra=""):
    """Writes chains of two to four carbon atoms, with total energies."""
    lines = []
    for i in range(24):
        size, bond = 2 + i % 3, 1.2 + 0.02 * i
        lines += [str(size), f"energy={size * (bond**2 - 9):.6f} {extra}"]
        lines += [f"C {bond * k:.4f} 0 0" for k in range(size)]
    path.write_text("\n".join(lines) + "\n")
    return path


def test_ase_reads_from_annotated_xyz_what_it_reads_from_the_input(run, tmp_path):
    file = chains(tmp_path / "in.xyz", AWKWARD)
    run("pipeline", "map", file, "--set", "output.write=[xyz]", "--out", tmp_path / "out")
    before, after = ase.io.read(file, 0).info, ase.io.read(tmp_path / "out/annotated.xyz", 0).info
    assert np.shape(before["polar"]) == (2, 2)
    assert {name: repr(after.get(name)) for name in before} == {
        name: repr(value) for name, value in before.items()
    }
    assert "t1" in after


def test_prediction_is_in_the_units_of_the_value_beside_it(run, read_csv, tmp_path):
    file, out = chains(tmp_path / "in.xyz"), tmp_path / "out"
    per_atom = "targets=[{name: energy, per_atom: true}]"
    run(
        "pipeline", "map", file, "--set", per_atom, "--set", "output.write=[xyz, map]", "--out", out
    )
    frames, rows = ase.io.read(out / "annotated.xyz", ":"), read_csv(out / "map.csv")
    for frame, row in zip(frames, rows, strict=True):
        values = frame.info | frame.calc.results
        for name in ("energy", "energy_pred", "energy_low", "energy_high"):
            np.testing.assert_allclose(values[name], len(frame) * float(row[name]), rtol=1e-12)
