"""The structure beside the map, and its values."""

import base64
import io

import ase.io
import numpy as np
import pytest
from ase.neighborlist import neighbor_list
from ase.spacegroup import crystal
from browsing import make
from handling import (
    ENERGY,
    QUICK,
    STRUCTURES,
    click_lonely_points,
    numbers,
    pixels,
    positions,
    text,
)
from PIL import Image


def test_click_shows_that_structure(show, crystals, read_csv):
    page, rows = show(crystals), read_csv(crystals / "map.csv")
    points, coordinates = positions(page, len(rows)), numbers(rows, "t1", "t2")
    assert np.corrcoef(points[:, 0], coordinates[:, 0])[0, 1] == pytest.approx(1)
    assert np.corrcoef(points[:, 1], coordinates[:, 1])[0, 1] == pytest.approx(-1)
    pictures = set()
    for row in click_lonely_points(page, len(rows), 4):
        structure = ase.io.read(STRUCTURES, row)
        assert text(page, "#structure-origin").endswith(f"structures.xyz, frame {row}")
        assert text(page, "#structure-title") == structure.get_chemical_formula()
        energy = float(text(page, "#details td >> nth=0"))
        assert energy == pytest.approx(structure.info[ENERGY], rel=1e-5)
        pictures.add(pixels(page, "structure"))
    assert len(pictures) == 4


def test_environment_has_its_periodic_neighbours(show, atoms, read_csv):
    page, rows = show(atoms), read_csv(atoms / "map.csv")
    for row in click_lonely_points(page, len(rows), 5):
        frame, atom = int(rows[row]["frame"]), int(rows[row]["atom"])
        count = np.sum(neighbor_list("i", ase.io.read(STRUCTURES, frame), 4.0) == atom)
        assert text(page, "#structure-origin").endswith(f"frame {frame}, atom {atom}")
        caption = page.get_attribute("#structure", "aria-description")
        assert caption == f"{count} neighbours within 4 Å"
    by_element = pixels(page, "structure")
    page.get_by_label("contributions").check()
    assert pixels(page, "structure") != by_element


def test_rutile_has_the_bonds_of_a_textbook(show, pipeline, read_csv, tmp_path):
    frames = [
        crystal(
            ["Ti", "O"],
            [(0, 0, 0), (u, u, 0)],
            spacegroup=136,
            cellpar=[4.594, 4.594, 2.959, 90, 90, 90],
        )
        for u in np.linspace(0.3, 0.31, 6)
    ]
    for frame in frames:
        frame.info = {}
        frame.positions[1] += frame.cell[0] - 2 * frame.cell[2]  # the same crystal
    ase.io.write(file := tmp_path / "rutile.xyz", frames)
    page = show(make(pipeline, tmp_path / "out", "map", file, "--set=samples.level=atom"))
    seen = set()
    for point in positions(page, 36):
        page.mouse.click(*point)
        seen.add((text(page, "#structure-title"), text(page, "#structure-bonds")))
    assert seen == {("Ti in Ti2O4", "bonded to 6 O"), ("O in Ti2O4", "bonded to 3 Ti")}


def test_digits_follow_the_spread_of_a_target(show, pipeline, tmp_path):
    frames = ase.io.read(STRUCTURES, ":40")
    for frame in frames:
        frame.info["total"] = frame.info[ENERGY] - 1e6
    ase.io.write(file := tmp_path / "offset.xyz", frames)
    page = show(make(pipeline, tmp_path / "out", "map", file, "--target", "total"))
    for row in click_lonely_points(page, 40, 3):
        value, predicted = (text(page, f"#details td >> nth={i}") for i in (0, 1))
        assert float(value) == pytest.approx(frames[row].info["total"], abs=1e-3)
        assert len(value.split(".")[1]) == len(predicted.split(".")[1])
        assert value in text(page, "#tooltip")
        assert predicted in text(page, "#tooltip")


def test_keyboard_reaches_extremes_neighbours_and_pins(show, crystals, read_csv):
    page, rows = show(crystals), read_csv(crystals / "map.csv")
    for name, row in [("Highest", np.argmax), ("Lowest", np.argmin)]:
        page.get_by_role("button", name=name, exact=True).press("Enter")
        start = row(numbers(rows, ENERGY))
        assert text(page, "#structure-origin").endswith(f"frame {start}")
        page.press("#map", "p")
        assert f"frame {start}\n" in text(page, "#pins article >> nth=-1")
    assert page.locator("#pins canvas").count() == 2

    x = positions(page, len(rows))[:, 0]
    rightwards = x[start] < np.median(x)
    page.press("#map", "ArrowRight" if rightwards else "ArrowLeft")
    reached = int(text(page, "#structure-origin").split()[-1])
    assert reached != start
    assert (x[reached] > x[start]) == rightwards

    pictures = {pixels(page, "structure")}
    for box in ("#bonds", "#cell"):
        page.press(box, "Space")
        pictures.add(pixels(page, "structure"))
    page.press("#structure", "ArrowUp")
    pictures.add(pixels(page, "structure"))
    page.select_option("#supercell", "4")
    assert len(pictures | {pixels(page, "structure")}) == 5


def test_picture_is_the_same_wherever_the_cell_cuts_the_bonds(show, pipeline, tmp_path):
    frames = ase.io.read(STRUCTURES, ":10")
    frames.append(moved := frames[0].copy())
    moved.positions += np.random.default_rng(0).integers(-2, 3, (len(moved), 3)) @ moved.cell
    ase.io.write(file := tmp_path / "moved.xyz", frames)
    page = show(make(pipeline, tmp_path / "out", "map", file, *QUICK))
    page.select_option("#x", "frame")
    pictures = []
    for point in positions(page, 11)[[0, 10, 1]]:
        page.mouse.click(*point)
        png = base64.b64decode(pixels(page, "structure").split(",")[1])
        pictures.append(np.array(Image.open(io.BytesIO(png)), dtype=int))
    same, other = (np.mean(np.abs(picture - pictures[0]) > 40) for picture in pictures[1:])
    assert same < 1e-3 < other
