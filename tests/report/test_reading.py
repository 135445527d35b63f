"""The findings on the page, and the summary of a lasso."""

import html
import json
import re

import ase.io
import numpy as np
import pytest
from ase.build import molecule
from browsing import make, watched_page
from handling import (
    ENERGY,
    MARKUP,
    QUICK,
    glowing,
    lasso,
    numbers,
    pixels,
    positions,
    selected_rows,
    settle,
    text,
    written_on,
)

COUNT = 123


@pytest.fixture
def found(families):
    return json.loads((families / "findings.json").read_text(encoding="utf-8"))


def lasso_around(page, points):
    (left, top), (right, bottom) = points.min(axis=0) - 2, points.max(axis=0) + 2
    lasso(page, [(left, top), (right, top), (right, bottom), (left, bottom)])


def test_page_opens_on_the_findings_with_every_sentence(show, families, found):
    page = show(families)
    sentences = [s for section in found["sections"] for s in section.get("sentences", [])]
    opening = page.locator("#opening li").all_inner_texts()
    assert 2 <= len(opening) <= 6
    assert set(opening) <= {s["text"] for s in sentences if s.get("brief")}
    assert all(s["text"] in page.text_content("body") for s in sentences)
    assert page.locator("#opening").bounding_box()["y"] < 100
    assert page.locator("#map").bounding_box()["y"] < 150


def test_groups_have_labels_and_cards_that_show_them(show, families, found, read_csv, tmp_path):
    page, rows = show(families), read_csv(families / "map.csv")
    titles = page.locator(".card strong").all_inner_texts()
    assert sorted(titles) == ["diamond-like", "graphite-like"]
    assert set(titles) < set(written_on(page, "map", lambda: page.click("#reset-view")))
    assert glowing(page, "#structure") == 0
    pictures = set()
    for card, group in zip(page.locator(".card").all(), found["groups"], strict=True):
        card.press("Enter")
        members = [i for i, row in enumerate(rows) if row["group"] == str(group["id"])]
        assert selected_rows(page, read_csv, tmp_path) == members
        assert text(page, "#structure-origin").endswith(f"frame {group['representative']}")
        assert glowing(page, "#structure") > 100
        assert page.locator(".card[aria-pressed=true]").all_inner_texts() == [card.inner_text()]
        pictures.add(card.locator("canvas").evaluate("canvas => canvas.toDataURL()"))
    assert len(pictures) == 2
    page.keyboard.press("Escape")
    assert glowing(page, "#structure") == 0
    assert not page.is_visible("#selection")
    page.get_by_label("labels").uncheck()
    assert not set(titles) & set(written_on(page, "map", lambda: page.click("#reset-view")))


def test_driver_colours_the_map_until_it_is_clicked_again(show, families, found):
    page = show(families)
    before, colour = pixels(page, "map"), page.input_value("#color")
    sentence = page.locator("#opening button", has_text="held-out").first
    sentence.click()
    assert pixels(page, "map") != before
    assert page.input_value("#color") == found["drivers"][ENERGY][0]["descriptor"]
    sentence.click()
    settle(page)
    assert page.input_value("#color") == colour


def test_a_descriptor_as_colour_marks_its_atoms(show, families):
    page = show(families)
    page.select_option("#color", "C_diamond_like")
    assert "diamond-like carbon" in text(page, "#legend")
    for extreme, marked in [("Lowest", "none here"), ("Highest", "all atoms")]:
        page.get_by_role("button", name=extreme, exact=True).click()
        assert text(page, "#motif") == f"diamond-like carbon: {marked}"
        assert (glowing(page, "#structure") > 0) == (marked == "all atoms")


def test_element_is_a_colour_of_an_atom_map(show, pipeline, tmp_path):
    frames = [molecule(name) for name in ("CH3OH", "CH3CONH2", "H2O", "CH3CN", "C6H6", "NH3")]
    ase.io.write(file := tmp_path / "molecules.xyz", frames)
    page = show(make(pipeline, tmp_path / "out", "map", file, "--set=samples.level=atom", *QUICK))
    page.select_option("#color", "element")
    assert text(page, "#legend").split() == ["element", "C", "H", "N", "O"]


def test_lasso_says_what_sets_its_points_apart(show, families, read_csv):
    page, rows = show(families), read_csv(families / "map.csv")
    lasso_around(page, positions(page, COUNT)[1:120:2])
    assert text(page, "#selection-count") == "60 structures"
    motif, label, mean = page.locator("#selection-summary li").all_inner_texts()
    assert re.fullmatch(r".*(three-fold|graphite|layers).*: 100% of these, 0% of the rest", motif)
    assert label == "phase is graphite: 100% of these, 0% of the rest"
    energies = numbers(rows, ENERGY)[:, 0]
    stated = [-float(x) for x in re.findall(r"−([\d.]+)", mean)]
    graphite = np.arange(1, 120, 2)
    expected = [energies[graphite].mean(), np.delete(energies, graphite).mean()]
    assert stated == pytest.approx(expected, abs=1e-4)
    assert int(text(page, "#structure-origin").split()[-1]) in graphite
    assert glowing(page, "#structure") > 100


def test_lasso_of_chance_finds_nothing(show, families):
    page = show(families)
    page.select_option("#x", "frame")
    lasso_around(page, positions(page, COUNT)[30:70])
    assert text(page, "#selection-summary").startswith("No named descriptor sets these apart")
    assert page.locator("#selection-summary button").count() == 0


def test_duplicates_and_hull_lead_to_structures(show, families, found, read_csv, tmp_path):
    page, rows = show(families), read_csv(families / "map.csv")
    page.click("#section-duplicates tbody td >> nth=0")
    repeats = selected_rows(page, read_csv, tmp_path)
    assert repeats in found["duplicates"]
    assert len(repeats) == max(map(len, found["duplicates"]))
    page.click("#section-hull tbody button >> nth=1")
    assert text(page, "#structure-origin").endswith(f"frame {found['hull']['candidates'][1]}")

    plot = page.locator("#section-hull canvas")
    plot.scroll_into_view_if_needed()
    box, seen = plot.bounding_box(), set()
    for x in np.arange(50, box["width"], 20):  # along the bottom, where the lowest structures lie
        plot.click(position={"x": x, "y": box["height"] - 48})
        seen.add(int(text(page, "#structure-origin").split()[-1]))
    lowest = np.argsort(numbers(rows, ENERGY)[:, 0])[:20]
    assert seen & set(lowest) - {found["hull"]["candidates"][1]}


def test_on_a_narrow_screen_a_card_leads_to_the_map_and_back(show, families):
    page = show(families)
    page.set_viewport_size({"width": 390, "height": 700})
    card = page.locator(".card").last
    card.press("Enter")
    assert 0 < page.locator("#map").bounding_box()["y"] < 200
    page.keyboard.press("Enter")
    assert 0 < card.bounding_box()["y"] < 700
    assert card.evaluate("card => card === document.activeElement")


def test_page_works_in_a_notebooks_frame(browser, families, tmp_path):
    source = html.escape((families / "report.html").read_text(encoding="utf-8"))
    frame = f'<iframe style="width: 950px; height: 600px" srcdoc="{source}"></iframe>'
    notebook = f'<meta charset="utf-8">{frame}<p style="height: 2000px">'
    (file := tmp_path / "notebook.html").write_text(notebook, encoding="utf-8")
    with watched_page(browser, file) as page:
        report = page.frames[1]
        report.wait_for_selector("body[data-ready]")
        report.click("nav >> text=Help")
        assert report.evaluate("scrollY") > 500
        assert page.evaluate("scrollY") == 0
        assert 0 < report.locator("#map").bounding_box()["y"] < 150


def test_markup_in_findings_stays_text(show, pipeline, polymorphs, tmp_path):
    targets = ["--target", MARKUP, "--target", "phase"]
    page = show(make(pipeline, tmp_path, "map", polymorphs, *targets, *QUICK))
    diamonds = positions(page, COUNT)[:120:2]
    lasso_around(page, diamonds)
    page.mouse.move(*diamonds[0])
    assert f"phase is {MARKUP}" in text(page, "#selection-summary")
    for part in ("#opening", "#section-groups", "#section-drivers", ".confusion", "#tooltip"):
        assert MARKUP in text(page, part)
    for button in page.locator("[data-focus]:visible").all():
        button.dispatch_event("click")
    assert page.locator("img").count() == 0
