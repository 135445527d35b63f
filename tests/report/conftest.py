"""Real runs, whose report.html the tests use in headless Chromium as a person would."""

from contextlib import ExitStack

import pytest
from browsing import CARBON, chromium, make, watched_page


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


@pytest.fixture(scope="session")
def crystals(pipeline, tmp_path_factory):
    return make(pipeline, tmp_path_factory.mktemp("crystals"), "run", CARBON / "config.yaml")


@pytest.fixture(scope="session")
def atoms(pipeline, tmp_path_factory):
    config, fewer = CARBON / "local.yaml", "input.frames='::4'"
    return make(pipeline, tmp_path_factory.mktemp("atoms"), "run", config, "--set", fewer)
