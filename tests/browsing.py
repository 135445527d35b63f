"""Real runs, and a headless Chromium that fails a test on any request or console error."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

CARBON = Path(__file__).resolve().parent.parent / "examples" / "carbon"
LAPTOP = {"width": 1366, "height": 720}


def make(pipeline, out, *args):
    """Runs a command of the pipeline and returns its output folder."""
    command = [pipeline, *args, "--out", out, "--no-cache", "--quiet"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return out


@contextmanager
def chromium(*flags):
    playwright = pytest.importorskip("playwright.sync_api")
    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not program:
        pytest.skip("needs chromium on PATH, or its path in CHROMIUM")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program, args=["--disable-quic", *flags])


@contextmanager
def watched_page(browser, file):
    """Opens a file offline. On leaving, nothing else may have been requested or gone wrong."""
    context = browser.new_context(viewport=LAPTOP, offline=True)
    page, faults, url = context.new_page(), [], file.as_uri()
    page.on("request", lambda r: r.url.startswith((url, "blob:", "data:")) or faults.append(r.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.goto(url)
    assert faults == []
    yield page
    context.close()
    assert faults == []
