"""What a person does on the page, and sees there."""

import numpy as np
from browsing import CARBON

STRUCTURES = CARBON / "structures.xyz"
ENERGY = "energy_per_atom"
MARKUP = "</script><img src=x onerror=console.error(1)>"
QUICK = ["--set=soap.cutoff=3.5", "--set=output.write=[map,metrics,report,findings]"]
PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉−", "0123456789-")


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def pixels(page, canvas):
    page.locator(f"#{canvas}").scroll_into_view_if_needed()
    settle(page)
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


def lasso_between(page, points, low, high):
    """Encloses the points between two quantiles of either axis, and says which they are."""
    (left, top), (right, bottom) = np.quantile(points, [low, high], axis=0).round()
    lasso(page, [(left, top), (right, top), (right, bottom), (left, bottom)])
    return np.all((points > (left, top)) & (points < (right, bottom)), axis=1)


def written_on(page, canvas, action):
    """Returns the texts that are drawn on a canvas after an action."""
    page.evaluate(
        """id => {
            const context = document.getElementById(id).getContext("2d");
            const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
            context.clearRect = (...box) => ((window.written = []), clearRect.apply(context, box));
            context.fillText = (...call) => (written.push(call[0]), fillText.apply(context, call));
        }""",
        canvas,
    )
    action()
    settle(page)
    return [label.translate(PLAIN_DIGITS) for label in page.evaluate("written")]


def glowing(page, canvas):
    """Counts the yellow pixels of a canvas, which mark a motif."""
    settle(page)
    return page.eval_on_selector(
        canvas,
        """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
            .filter((red, i, all) => i % 4 == 0 && red > 240 && red - all[i + 2] > 50).length""",
    )


def selected_rows(page, read_csv, folder):
    """Returns the frames of the selected points of a map of structures."""
    return [int(row["frame"]) for row in read_csv(download(page, "csv", folder))]
