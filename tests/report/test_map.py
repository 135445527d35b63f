"""The map: its points, menus, gestures and α slider."""

import json
import re

import ase.io
import numpy as np
import pytest
from browsing import make
from handling import (
    ENERGY,
    STRUCTURES,
    click_lonely_points,
    download,
    numbers,
    pixels,
    positions,
    text,
    written_on,
)


@pytest.mark.parametrize("key", ["Home", "End", None], ids=["0", "1", "chosen"])
def test_slider_shows_the_fit_at_that_alpha(key, show, crystals, pipeline, read_csv, tmp_path):
    page, fit = show(crystals), crystals
    page.press("#alpha", key or "Home")
    if key:
        alpha = f"model.alpha={int(key == 'End')}"
        fit = make(pipeline, tmp_path / "fit", "run", crystals / "config.yaml", "--set", alpha)
    else:
        page.click("#chosen-alpha")
    rows = read_csv(fit / "map.csv")
    points = positions(page, len(rows))
    page.press("#map", "a")
    shown = read_csv(download(page, "csv", tmp_path))

    ours, theirs = numbers(shown, "t1", "t2"), numbers(rows, "t1", "t2")
    left, _, right = np.linalg.svd(ours.T @ theirs)
    np.testing.assert_allclose(ours @ left @ right, theirs, atol=1e-4 * np.ptp(theirs))
    assert np.corrcoef(points[:, 0], ours[:, 0])[0, 1] == pytest.approx(1)
    predicted = f"{ENERGY}_pred"
    np.testing.assert_allclose(numbers(shown, predicted), numbers(rows, predicted), atol=1e-4)
    rmse = json.loads((fit / "metrics.json").read_text())["targets"][ENERGY]["rmse"]
    stated = re.search(r"RMSE (\S+?),? ", text(page, "#parity-errors"))
    assert float(stated[1]) == pytest.approx(rmse, rel=6e-3)


def test_play_moves_the_plots_and_rests_on_a_fit(show, crystals):
    page, plots = show(crystals), ("map", "losses")
    before = [pixels(page, plot) for plot in plots]
    page.click("#play")
    page.wait_for_function("document.getElementById('alpha').valueAsNumber > 0.8")
    page.click("#play")
    assert all(pixels(page, plot) != old for plot, old in zip(plots, before, strict=True))
    assert re.fullmatch(r"α = (1|0\.\d5?)", text(page, "#alpha-value"))


def test_every_control_changes_the_map(show, crystals, read_csv):
    page, rows = show(crystals), read_csv(crystals / "map.csv")
    seen = {pixels(page, "map")}
    for menu, name in [
        ("second", "density"),
        ("color", f"{ENERGY}_error"),
        ("color", "energy"),
        ("color", "split"),
        ("symbol", "split"),
        ("x", "t2"),
        ("y", "density"),
    ]:
        page.select_option(f"#{menu}", name)
        picture = pixels(page, "map")
        assert picture not in seen, (menu, name)
        assert menu in "xy" or name in text(page, "#legend")
        seen.add(picture)
    page.get_by_label("train", exact=True).uncheck()
    hidden = np.isnan(positions(page, len(rows))[:, 0])
    assert hidden.tolist() == [row["split"] == "train" for row in rows]


def test_drag_pans_and_the_wheel_zooms_about_the_pointer(show, crystals):
    page = show(crystals)
    home = positions(page, 20)
    page.mouse.move(700, 300)
    page.mouse.down()
    page.mouse.move(750, 280, steps=2)
    page.mouse.up()
    np.testing.assert_allclose(positions(page, 20) - home, [[50, -20]] * 20, atol=0.01)
    page.mouse.wheel(0, -100)
    page.wait_for_function(f"Math.abs(soapmap.position(0).x - {home[0, 0] + 50}) > 0.1")
    zoomed = np.exp(0.2) * (home - (700, 300))
    np.testing.assert_allclose(positions(page, 20) - (750, 280), zoomed, atol=2)
    page.click("#reset-view")
    np.testing.assert_allclose(positions(page, 20), home)


def test_ticks_stay_round_and_distinct_under_any_zoom(show, crystals):
    page = show(crystals)
    page.select_option("#y", ENERGY)
    for _ in range(5):
        written = written_on(page, "map", lambda: [page.press("#map", "+") for _ in range(8)])
        ticks = [float(label) for label in written[: written.index("t1 (KPCovR 1)")]]
        energies = [x for x in ticks if x < -4]
        steps = np.diff(energies)
        assert len(energies) >= 3
        np.testing.assert_allclose(steps, steps[0], rtol=1e-6)
        assert f"{steps[0]:.3e}"[:5] in ("1.000", "2.000", "5.000")
    assert steps[0] < 1e-4


def test_trajectory_is_a_path_on_the_saved_map(show, crystals, pipeline, tmp_path):
    frames = [ase.io.read(STRUCTURES, 0) for _ in range(8)]
    for step, frame in enumerate(frames):
        frame.info, frame.calc = {}, None
        frame.set_cell(frame.cell * (1 + 0.02 * step), scale_atoms=True)
    ase.io.write(file := tmp_path / "md.xyz", frames)
    page = show(make(pipeline, tmp_path / "out", "project", crystals / "model.npz", file))
    assert "saved map" in text(page, "#legend")
    assert "novelty" in text(page, "#details")
    with_path = pixels(page, "map")
    page.get_by_label("path").uncheck()
    assert pixels(page, "map") != with_path


@pytest.mark.parametrize(
    ("settings", "x", "has_slider"),
    [
        ([], "t1", False),
        (["--target", ENERGY, "--set", "model.method=ridge"], ENERGY, False),
        (["--target", ENERGY, "--set", "model.components=1"], "t1", True),
        (["--target", ENERGY, "--set", "model.sweep=false"], "t1", False),
        (["--target", ENERGY, "--set", "model.alpha=0.37"], "t1", True),
    ],
    ids=["no target", "no map", "one component", "no sweep", "alpha off the grid"],
)
def test_other_models_get_a_working_page(settings, x, has_slider, show, pipeline, tmp_path):
    page = show(make(pipeline, tmp_path, "map", STRUCTURES, "--set=input.frames=':60'", *settings))
    assert page.input_value("#x") == x
    assert page.is_visible("#alpha") == has_slider
    for row in click_lonely_points(page, 60, 1):
        assert text(page, "#structure-origin").endswith(f"frame {row}")
