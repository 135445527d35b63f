"""report.html of a large atom map in headless Chromium, without a GPU: its size and speed."""

import os
import shutil
import time
from collections.abc import Iterator

import numpy as np
from harness import Bench, Row, at_least, at_most
from playwright.sync_api import Page, sync_playwright

NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"

# Pans a step in every frame, and returns the frames' times and how far a point has moved.
PAN = """async (frames) => {
    const [map, times, start] = [document.getElementById("map"), [], soapmap.position(0).x];
    for (let i = 0; i < frames; i++) {
        const move = {clientX: 800 + 30 * Math.sin(i / 9) + i / 2, clientY: 350, isPrimary: true};
        map.dispatchEvent(new PointerEvent("pointermove", move));
        await new Promise(requestAnimationFrame);
        times.push(performance.now());
    }
    return [times, soapmap.position(0).x - start];
}"""


def pan_rate(page: Page, frames: int) -> float:
    """Drags the map, and returns the frames per second."""
    page.mouse.move(800, 350)
    page.mouse.down()
    times, moved = page.evaluate(PAN, frames)
    page.mouse.up()
    if abs(moved) < 1:
        raise AssertionError("the map did not follow the pointer")
    return float(1000 / np.diff(times).mean())


def lasso_time(page: Page) -> float:
    """Encloses the left of the map, and returns the seconds until that is summed up."""
    page.click("#lasso")
    page.mouse.move(550, 130)
    page.mouse.down()
    for corner in [(800, 130), (800, 750), (550, 750)]:
        page.mouse.move(*corner)
    start = time.perf_counter()
    page.mouse.up()
    page.evaluate(NEXT_FRAME)
    seconds = time.perf_counter() - start
    if "mean" not in page.inner_text("#selection-summary"):
        raise AssertionError("the lasso has no summary")
    return seconds


def run(bench: Bench) -> Iterator[Row]:
    atoms = 2000 if bench.quick else 50_000
    settings = [f"samples.limit={atoms}", "model.active=500", "output.write=[report,findings]"]
    data, flags = bench.data("csd1000r.xyz.gz"), [f"--set={setting}" for setting in settings]
    bench.pipeline("map", data, "--target", "CS_local", "--out", "page", *flags)
    file, work = bench.work / "page" / "report.html", f"`report.html` of {atoms:,} CSD atoms"
    yield Row(f"{work}: size", file.stat().st_size / 1e6, at_most(15), unit="MB")

    with sync_playwright() as driver:
        program = os.environ.get("CHROMIUM") or shutil.which("chromium")
        flags = ["--disable-gpu", "--disable-quic"]
        browser = driver.chromium.launch(executable_path=program, args=flags)
        page = browser.new_page(viewport={"width": 1440, "height": 900}, offline=True)
        start = time.perf_counter()
        page.goto(file.as_uri())
        page.wait_for_selector("body[data-ready]")
        page.evaluate(NEXT_FRAME)
        yield Row(f"{work}: opened and drawn", time.perf_counter() - start, at_most(3), unit="s")
        rate = pan_rate(page, 30 if bench.quick else 180)
        yield Row(f"{work}: panning", rate, at_least(30), unit="frames/s")
        yield Row(f"{work}: a lasso summed up", lasso_time(page), at_most(1), unit="s")
