"""report.html of real runs, used in headless Chromium as a person would."""

import json
import re
from contextlib import ExitStack

import ase.io
import numpy as np
import pytest
from ase.neighborlist import neighbor_list
from browsing import CARBON, chromium, make, watched_page

STRUCTURES = CARBON / "structures.xyz"
ENERGY = "energy_per_atom"
PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉−", "0123456789-")


@pytest.fixture(scope="module")
def browser():
    with chromium("--disable-gpu") as browser:
        yield browser


@pytest.fixture
def show(browser):
    """Opens the report in a folder."""
    with ExitStack() as pages:

        def show(folder):
            page = pages.enter_context(watched_page(browser, folder / "report.html"))
            page.wait_for_selector("body[data-ready]")
            return page

        yield show


@pytest.fixture(scope="module")
def crystals(pipeline, tmp_path_factory):
    return make(pipeline, tmp_path_factory.mktemp("crystals"), "run", CARBON / "config.yaml")


@pytest.fixture(scope="module")
def atoms(pipeline, tmp_path_factory):
    config, fewer = CARBON / "local.yaml", "input.frames='::4'"
    return make(pipeline, tmp_path_factory.mktemp("atoms"), "run", config, "--set", fewer)


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def pixels(page, canvas):
    settle(page)
    return page.evaluate("id => document.getElementById(id).toDataURL()", canvas)


def positions(page, count):
    """Returns where in the window the map's points are; NaN for hidden ones."""
    settle(page)
    script = "n => Array.from({length: n}, (_, row) => Object.values(soapmap.position(row)))"
    return np.array(page.evaluate(script, count), dtype=float)


def click_lonely_points(page, count, clicks):
    """Clicks the points that are farthest from any other, and yields their rows."""
    points = positions(page, count)
    gaps = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1]
    for row in np.argsort(-gaps)[:clicks]:
        page.mouse.click(*points[row])
        settle(page)
        yield row


def text(page, selector):
    settle(page)
    return page.inner_text(selector).translate(PLAIN_DIGITS)


def numbers(rows, *names):
    return np.array([[float(row[name]) for name in names] for row in rows])


def download(page, kind, folder):
    with page.expect_download() as started:
        page.click(f"#download-{kind}")
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def lasso(page, corners):
    page.click("#lasso")
    page.mouse.move(*corners[0])
    page.mouse.down()
    for corner in corners[1:]:
        page.mouse.move(*corner, steps=3)
    page.mouse.up()


def test_summary_states_the_fit(show, crystals):
    page, metrics = show(crystals), json.loads((crystals / "metrics.json").read_text())
    errors = metrics["targets"][ENERGY]
    shown = [float(cell) for cell in page.locator("header td").all_inner_texts()]
    assert shown == pytest.approx([errors[key] for key in ("rmse", "mae", "std", "r2")], rel=5e-3)
    kept, *settings = page.locator(".facts dd").all_inner_texts()
    assert kept == f"{metrics['variance_kept']:.0%}"
    expected = [metrics[key] for key in ("alpha", "gamma", "regularization")]
    assert [float(x) for x in settings] == pytest.approx(expected, rel=5e-3)
    assert page.text_content("#config") == (crystals / "config.yaml").read_text(encoding="utf-8")
    assert "Helfrecht" in text(page, "footer")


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
    page, plots = show(crystals), ("map", "parity", "losses")
    before = [pixels(page, plot) for plot in plots]
    page.click("#play")
    page.wait_for_function("document.getElementById('alpha').valueAsNumber > 0.8")
    page.click("#play")
    assert all(pixels(page, plot) != old for plot, old in zip(plots, before, strict=True))
    assert re.fullmatch(r"α = (1|0\.\d5?)", text(page, "#alpha-value"))


@pytest.mark.parametrize("folder", ["crystals", "atoms"])
def test_lasso_downloads_what_it_encloses(folder, request, show, run, read_csv, tmp_path):
    folder = request.getfixturevalue(folder)
    page, rows = show(folder), read_csv(folder / "map.csv")
    points = positions(page, len(rows))
    (left, top), (right, bottom) = np.quantile(points, [0.3, 0.8], axis=0).round()
    lasso(page, [(left, top), (right, top), (right, bottom), (left, bottom)])
    inside = np.all((points > (left, top)) & (points < (right, bottom)), axis=1)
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
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(350, 280, steps=2)
    page.mouse.up()
    np.testing.assert_allclose(positions(page, 20) - home, [[50, -20]] * 20, atol=0.01)
    page.mouse.wheel(0, -100)
    page.wait_for_function(f"Math.abs(soapmap.position(0).x - {home[0, 0] + 50}) > 0.1")
    zoomed = np.exp(0.2) * (home - (300, 300))
    np.testing.assert_allclose(positions(page, 20) - (350, 280), zoomed, atol=2)
    page.click("#reset-view")
    np.testing.assert_allclose(positions(page, 20), home)


def test_keyboard_reaches_extremes_neighbours_and_pins(show, crystals, read_csv):
    page, rows = show(crystals), read_csv(crystals / "map.csv")
    for name, row in [("Highest", np.argmax), ("Lowest", np.argmin)]:
        page.get_by_role("button", name=name).press("Enter")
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


@pytest.mark.parametrize("width", [1366, 1024, 400])
def test_nothing_sticks_out_sideways(width, show, crystals):
    page = show(crystals)
    page.set_viewport_size({"width": width, "height": 720})
    page.press("#map", "a")
    settle(page)
    overflows = "all => all.filter(e => e.scrollWidth > e.clientWidth).map(e => e.id || e.tagName)"
    assert page.eval_on_selector_all("html, .card, #legend", overflows) == []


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
    assert name in text(page, "header")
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
