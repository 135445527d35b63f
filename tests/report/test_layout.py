"""The page as a whole: its summary, its sizes, and the text of users in it."""

import json

import ase.io
import pytest
from browsing import make
from handling import (
    ENERGY,
    STRUCTURES,
    download,
    positions,
    settle,
    text,
)


def test_summary_states_the_fit(show, crystals):
    page, metrics = show(crystals), json.loads((crystals / "metrics.json").read_text())
    kept, *settings = page.locator(".facts dd").all_inner_texts()
    assert kept == f"{metrics['variance_kept']:.0%}"
    expected = [metrics[key] for key in ("alpha", "gamma", "regularization")]
    assert [float(x) for x in settings] == pytest.approx(expected, rel=5e-3)
    assert "Helfrecht" in text(page, "footer")
    assert not page.is_visible("#config")
    assert not page.is_visible("#keys")
    page.get_by_text("Config", exact=True).press("Enter")
    assert page.inner_text("#config") == (crystals / "config.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize("width", [1280, 900, 700, 360])
def test_nothing_sticks_out_sideways(width, show, crystals):
    page = show(crystals)
    page.set_viewport_size({"width": width, "height": 720})
    page.press("#map", "a")
    settle(page)
    overflows = "all => all.filter(e => e.scrollWidth > e.clientWidth).map(e => e.id || e.tagName)"
    assert page.eval_on_selector_all("html, #stage > *, .card, #legend", overflows) == []


def test_markup_in_names_and_values_stays_text(show, pipeline, run, read_csv, tmp_path):
    name, value = "</script><b>E</b>", "=1+1</script><img src=x onerror=console.error(1)><!--"
    frames = ase.io.read(STRUCTURES, ":40")
    for frame in frames:
        frame.info |= {name: frame.info[ENERGY], "note": value}
    file = tmp_path / "<" / "script><i>x.xyz"
    file.parent.mkdir()
    ase.io.write(file, frames)
    page = show(make(pipeline, tmp_path / "out", "map", file, "--target", name))

    assert name in text(page, "#legend")
    assert name in text(page, "#reading")
    assert "</script><i>x.xyz" in text(page, "#structure-origin")
    page.select_option("#color", "note")
    page.press("#map", "p")
    page.mouse.move(*positions(page, 1)[0])
    for part in ("#legend", "#details", "#pins", "#tooltip"):
        assert value in text(page, part)
    assert page.locator("img, i, #legend b b, header b").count() == 0
    page.press("#map", "a")
    assert read_csv(download(page, "csv", tmp_path))[0]["note"] == f"'{value}"
    read_back = json.loads(run("pipeline", "inspect", download(page, "xyz", tmp_path), "--json"))
    assert read_back[0]["properties"]["note"] == value
    assert read_back[0]["properties"][name] == frames[0].info[name]
