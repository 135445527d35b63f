"""A selection as CSV and XYZ."""

import json

import ase.io
import numpy as np
import pytest
from browsing import make
from handling import (
    ENERGY,
    STRUCTURES,
    download,
    lasso_between,
    numbers,
    positions,
)


@pytest.mark.parametrize("folder", ["crystals", "atoms"])
def test_lasso_downloads_what_it_encloses(folder, request, show, run, read_csv, tmp_path):
    folder = request.getfixturevalue(folder)
    page, rows = show(folder), read_csv(folder / "map.csv")
    inside = lasso_between(page, positions(page, len(rows)), 0.3, 0.8)
    expected = [row for row, enclosed in zip(rows, inside, strict=True) if enclosed]
    assert 10 < len(expected) < len(rows)

    table = read_csv(download(page, "csv", tmp_path))
    np.testing.assert_array_equal(numbers(table, "frame", "t1"), numbers(expected, "frame", "t1"))
    file = download(page, "xyz", tmp_path)
    frames = sorted({int(row["frame"]) for row in expected})
    read_back = json.loads(run("pipeline", "inspect", file, "--json"))
    assert [frame["properties"]["source_frame"] for frame in read_back] == frames
    originals, copies = ase.io.read(STRUCTURES, ":"), ase.io.read(file, ":")
    for frame, inspected, copy in zip(frames, read_back, copies, strict=True):
        assert inspected["properties"][ENERGY] == originals[frame].info[ENERGY]
        np.testing.assert_allclose(inspected["cell"], originals[frame].cell, atol=1e-5)
        np.testing.assert_allclose(copy.positions, originals[frame].positions, atol=1e-5)
    if rows[0]["atom"]:
        centres = [i for copy in copies for i in np.flatnonzero(copy.arrays["selected"])]
        assert centres == [int(row["atom"]) for row in expected]


def test_download_keeps_the_types_of_the_input(show, pipeline, tmp_path):
    frames = ase.io.read(STRUCTURES, ":24")
    ase.io.write(file := tmp_path / "typed.xyz", frames)
    typed = (
        'id="_JSON \\"007\\"" charge=1.0 steps=12 converged=F word="_JSON \\"T\\"" '
        'sites="_JSON \\"1 9\\"" dipole="0.0 1.0 2.0" t1=mine'
    )
    file.write_text(file.read_text().replace("pbc=", f"{typed} pbc="))
    out = make(pipeline, tmp_path / "out", "map", file, "--target", ENERGY)
    page = show(out)
    page.press("#map", "a")
    copies = ase.io.read(download(page, "xyz", tmp_path), ":")
    for copy, annotated in zip(copies, ase.io.read(out / "annotated.xyz", ":"), strict=True):
        assert (copy.info["id"], copy.info["sites"], copy.info["t1"]) == ("007", "1 9", "mine")
        assert copy.calc.results["dipole"].tolist() == [0, 1, 2]
        assert {key: repr(copy.info[key]) for key in annotated.info} == {
            key: repr(value) for key, value in annotated.info.items()
        }
