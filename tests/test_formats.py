"""Real files through the command, bad files refused, and our XYZ read by ASE."""

import json
import re
import subprocess

import ase.io
import numpy as np
import pytest

SMALL_SOAP = {"cutoff": 3.0, "n_max": 2, "l_max": 1}
ONE_CARBON = "1\n\nC 0 0 0\n"


def featurize(pipeline, folder, file, **soap):
    config = {"input": {"files": [str(file)], "types": ["C", "H", "O", "N"]}}
    (folder / "config.yaml").write_text(json.dumps(config | {"soap": SMALL_SOAP | soap}))
    command = [pipeline, "featurize", folder / "config.yaml", "--out", folder / "out", "--no-cache"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def test_every_real_file_goes_through_featurize(pipeline, shared, read_csv, tmp_path):
    rows = read_csv(shared / "files" / "expected.csv")
    assert len(rows) > 100
    failures = []
    for row in rows:
        done = featurize(pipeline, tmp_path, shared / "files" / row["file"])
        if done.returncode != 0:
            failures.append(done.stderr)
            continue
        features = np.load(tmp_path / "out" / "features.npy")
        assert len(features) == int(row["frames"]), row["file"]
        assert np.isfinite(features).all(), row["file"]
        assert features.any(axis=1).all(), row["file"]
        assert ("partial occupancy" in done.stderr) == (row["kind"] == "disordered"), row["file"]
    assert failures == []


def crystal(lattice):
    return f'1\nLattice="{lattice}"\nC 0 0 0\n'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ONE_CARBON + "1\n\nC 0 NaN 0\n", "not finite"),
        ("2\n\nC 1 1 1\nC 1 1 1\n", "one spot"),
        (ONE_CARBON + "3\n\nC 0 0 0\n", "cut short"),
        ("900000000000\n\nC 0 0 0\n", "atom count"),
        (crystal("3 0 0 0 3 0 0 0"), "8 numbers"),
        (crystal("3.0 0.0 0.0 0.0 3.0-0.1 0.0 0.0 3.0"), "run together"),
        (crystal("3 0 0 0 3 0 3 3 0"), "flat"),
        (crystal("3e-10 0 0 0 3e-10 0 0 0 3e-10"), "metres"),
        ("1\n\nZz 0 0 0\n", "unknown element"),
        ("", "empty"),
        (ONE_CARBON + "1\n\nO 0 0 0\n", "soap.centers"),
    ],
    ids=range(11),
)
def test_bad_input_gets_exit_2_with_place_and_cause(pipeline, tmp_path, text, cause):
    (tmp_path / "bad.xyz").write_text(text)
    done = featurize(pipeline, tmp_path, "bad.xyz", centers=["C"])
    assert done.returncode == 2, done.stderr
    assert re.search(r"bad\.xyz:\d+: ", done.stderr)
    assert cause in done.stderr
    assert not (tmp_path / "out" / "features.npy").exists()


TEXTS = ["007", "1e5", "T", "", " padded ", 'say "hi"', "it's", "a=b c", "=1+2", "C\\C=C/[O-]"]
TEXTS += ["two\nlines", "1,2", "1_000", "nan", "Å φ", "{x}", "_JSON 5", "tab\there", "\u2028"]


def test_ase_reads_our_xyz_with_every_value_intact(run, tmp_path):
    values = {f"text {i}": text for i, text in enumerate(TEXTS)}
    values |= {"third": 1 / 3, "tiny": -2.5e-300, "count": 7, "list": [1.5, 2.0], "one": [4.5]}
    structures = [
        {"size": 2, "names": ["C", "O"], "x": [0, 1.1 + i / 7], "y": [0, 0], "z": [0, 1 / 3]}
        | {"cell": [4, 0, 0, 1, 5, 0, 0.1, 0.2, 6]}
        for i in range(12)
    ]
    properties = {
        name: {"target": "structure", "values": [value] * 12} for name, value in values.items()
    }
    properties["shift"] = {"target": "atom", "values": [0.1, 1e-20] * 12}
    source = tmp_path / "in.json"
    source.write_text(json.dumps({"structures": structures, "properties": properties}))

    run("pipeline", "map", source, "--out", tmp_path / "out")

    frames = ase.io.read(tmp_path / "out" / "annotated.xyz", ":")
    for frame, structure in zip(frames, structures, strict=True):
        assert frame.positions.T.tolist() == [structure[axis] for axis in "xyz"]
        assert frame.cell.array.ravel().tolist() == structure["cell"]
        assert frame.arrays["shift"].tolist() == [0.1, 1e-20]
        assert {name: np.asarray(frame.info[name]).tolist() for name in values} == values
