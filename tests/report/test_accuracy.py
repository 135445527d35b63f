"""How the page shows a model's errors: parity, intervals, excess, classes and excluded samples."""

import json
import re

import ase.io
import numpy as np
import pytest
from browsing import make
from handling import (
    ENERGY,
    QUICK,
    STRUCTURES,
    click_lonely_points,
    numbers,
    pixels,
    positions,
    selected_rows,
    text,
)


@pytest.fixture(scope="module")
def totals(pipeline, tmp_path_factory):
    """Total energies of cells of many sizes. The last frame is an isolated atom."""
    folder = tmp_path_factory.mktemp("totals")
    atom = ase.Atoms("C", cell=[20, 20, 20], pbc=True, info={"total": 0.0})
    frames = ase.io.read(STRUCTURES, ":100")
    for frame in frames:
        frame.info = {"total": frame.info[ENERGY] * len(frame)}
    ase.io.write(file := folder / "totals.xyz", [*frames, atom])
    settings = ["--set=targets=[{name: total, extensive: true}]", *QUICK]
    return make(pipeline, folder / "out", "map", file, *settings)


def test_parity_opens_on_the_test_samples_with_their_intervals(show, totals, read_csv):
    page, splits = show(totals), [row["split"] for row in read_csv(totals / "map.csv")]
    pictures = [pixels(page, "parity")]
    described = page.get_attribute("#parity", "aria-description")
    assert described == f"{splits.count('test')} points with intervals"
    errors = json.loads((totals / "metrics.json").read_text())["targets"]["total"]
    stated = text(page, "#parity-errors").replace(",", "").split()
    assert stated[:2] == ["test", "RMSE"]
    assert float(stated[2]) == pytest.approx(errors["rmse_per_atom"], rel=6e-3)
    page.uncheck("#intervals")
    pictures.append(pixels(page, "parity"))
    page.check("#parity-train")
    assert len({*pictures, pixels(page, "parity")}) == 3
    assert page.get_attribute("#parity", "aria-description") == "100 points"


def test_excess_colours_the_map_which_has_no_excluded_sample(show, totals, read_csv):
    page, rows = show(totals), read_csv(totals / "map.csv")
    assert page.input_value("#color") == "total_excess"
    assert rows[100]["split"] == "excluded"
    assert "1 excluded" in text(page, "header")
    points, box = positions(page, 101), page.locator("#map").bounding_box()
    assert np.isnan(points[100]).all()
    assert np.ptp(points[:100, 0]) > 0.75 * box["width"]


def test_tooltip_gives_the_prediction_with_its_interval(show, totals, read_csv):
    page, rows = show(totals), read_csv(totals / "map.csv")
    for row in click_lonely_points(page, 100, 2):
        told = re.search(r"predicted: (.*)\n90% interval (.*) to (.*)", text(page, "#tooltip"))
        stated = [float(x) for x in told.groups()]
        expected = numbers(rows, "total_pred", "total_low", "total_high")[row]
        assert stated == pytest.approx(expected, abs=0.02 * (expected[2] - expected[1]))


def test_all_accuracy_sections_are_shown(show, totals):
    page, found = show(totals), json.loads((totals / "findings.json").read_text(encoding="utf-8"))
    sections = [section for section in found["sections"] if section["topic"] != "reading"]
    assert any("plot" in section for section in sections)
    for section in sections:
        shown = page.locator(f"[id='section-{section['id']}']")
        for row in section.get("table", {"rows": []})["rows"]:
            assert all(cell in shown.text_content() for cell in row["cells"])
        if "plot" in section:
            assert shown.locator("canvas, .bars").count() == 1


def test_confusion_table_leads_to_the_mistakes(show, pipeline, read_csv, tmp_path):
    frames = ase.io.read(STRUCTURES, ":100")
    for i, frame in enumerate(frames):
        dense = frame.get_volume() / len(frame) < 8 or i % 7 == 0
        frame.info = {"kind": "dense" if dense else "open"}
    ase.io.write(file := tmp_path / "kinds.xyz", frames)
    out = make(pipeline, tmp_path / "out", "map", file, "--target", "kind", *QUICK)
    page, rows = show(out), read_csv(out / "map.csv")
    assert not page.is_visible("#parity")
    assert text(page, "#legend").split() == ["kind", "dense", "open"]
    assert "probability" in text(page, "#details")
    pairs = [(row["kind"], row["kind_pred"]) if row["split"] == "test" else None for row in rows]
    classes = page.locator(".confusion tbody th").all_inner_texts()
    counts = [int(cell) for cell in page.locator(".confusion td").all_inner_texts()]
    assert counts == [pairs.count((true, taken)) for true in classes for taken in classes]
    page.locator(".confusion td").nth(2 * classes.index("dense") + classes.index("open")).click()
    mistakes = [row for row, pair in enumerate(pairs) if pair == ("dense", "open")]
    assert selected_rows(page, read_csv, tmp_path) == mistakes


def test_local_from_global_opens_on_whole_structures(show, atoms):
    page, metrics = show(atoms), json.loads((atoms / "metrics.json").read_text())
    assert page.input_value("#target") == "energy, whole structures"
    errors = metrics["structure_targets"]["energy"]
    stated = float(text(page, "#parity-errors").replace(",", "").split()[2])
    assert stated == pytest.approx(errors.get("rmse_per_atom", errors["rmse"]), rel=6e-3)
    whole = pixels(page, "parity")
    page.select_option("#target", index=1)
    assert pixels(page, "parity") != whole
