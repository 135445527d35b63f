"""annotated.xyz as ASE reads it, and the figures as other programs draw them."""

import shutil
import subprocess

import ase.io
import numpy as np
import pytest
from browsing import CARBON, chromium, make
from PIL import Image

STRUCTURES = CARBON / "structures.xyz"


def assert_input_is_intact(copy, original):
    np.testing.assert_array_equal(copy.positions, original.positions)
    np.testing.assert_array_equal(copy.cell, original.cell)
    assert copy.get_potential_energy() == original.get_potential_energy()
    for name, value in original.info.items():
        np.testing.assert_equal(copy.info[name], value)
    for name, values in original.arrays.items():
        np.testing.assert_array_equal(copy.arrays[name], values)


def test_annotated_structures(pipeline, read_csv, tmp_path):
    frames = ase.io.read(STRUCTURES, ":40")
    for frame in frames:
        frame.info |= {"note": 'a "b" = c', "two words": "α β", "t1": 7, "dipoles": [1.5, 2, 3]}
    ase.io.write(file := tmp_path / "input.xyz", frames)
    extra = ["--target", "energy_per_atom", "--set", "annotations=[formula, density]"]
    out = make(pipeline, tmp_path / "out", "map", file, *extra)

    copies, rows = ase.io.read(out / "annotated.xyz", ":"), read_csv(out / "map.csv")
    for copy, original, row in zip(copies, ase.io.read(file, ":"), rows, strict=True):
        assert_input_is_intact(copy, original)
        assert copy.info["soapmap_t1"] == float(row["t1"])
        for name in ("t2", "energy_per_atom_pred", "density"):
            assert copy.info[name] == float(row[name])
        assert (copy.info["split"], copy.info["formula"]) == (row["split"], row["formula"])


def test_annotated_atoms(pipeline, read_csv, tmp_path):
    fewer = ["--set", "input.frames=':40'", "--set", "samples.limit=200"]
    out = make(pipeline, tmp_path, "run", CARBON / "local.yaml", *fewer)

    copies, originals = ase.io.read(out / "annotated.xyz", ":"), ase.io.read(STRUCTURES, ":40")
    for copy, original, row in zip(
        copies, originals, read_csv(out / "structures.csv"), strict=True
    ):
        assert_input_is_intact(copy, original)
        assert copy.info["energy_pred"] == float(row["energy_pred"])
    assert sum(np.isfinite(copy.arrays["t1"]).sum() for copy in copies) == 200
    for row in read_csv(out / "map.csv"):
        atom = {name: a[int(row["atom"])] for name, a in copies[int(row["frame"])].arrays.items()}
        assert (atom["t1"], atom["energy_contribution"]) == (float(row["t1"]), float(row["energy"]))
        assert (atom["split"], atom["hybridization"]) == (row["split"], row["hybridization"])


def coarse(path):
    """Returns a picture blurred enough to hide how a renderer smooths edges."""
    return np.asarray(Image.open(path).convert("RGB").resize((80, 60), Image.BOX), dtype=float)


def test_png_svg_and_pdf_show_the_same_picture(pipeline, tmp_path):
    if not shutil.which("pdftoppm"):
        pytest.skip("needs poppler's pdftoppm and pdftotext")
    figures = make(pipeline, tmp_path / "out", "run", CARBON / "config.yaml") / "figures"
    with chromium("--disable-gpu") as browser:
        page = browser.new_page(device_scale_factor=300 / 96)
        for name in ("map-energy_per_atom", "losses-alpha"):
            pdf, png = figures / f"{name}.pdf", coarse(figures / f"{name}.png")
            subprocess.run(
                ["pdftoppm", "-r", "300", "-singlefile", pdf, tmp_path / "pdf"], check=True
            )
            page.goto((figures / f"{name}.svg").as_uri())
            page.locator("svg").screenshot(path=tmp_path / "svg.png")
            for other in ("pdf.ppm", "svg.png"):
                assert np.abs(coarse(tmp_path / other) - png).sum() < 0.2 * (255 - png).sum(), other
    assert "mixing α" in subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8")
