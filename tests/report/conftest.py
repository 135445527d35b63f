"""Real runs, whose report.html the tests use in headless Chromium as a person would."""

from contextlib import ExitStack

import ase.io
import numpy as np
import pytest
from ase.build import bulk
from ase.lattice.hexagonal import Graphite
from browsing import CARBON, chromium, make, watched_page
from handling import ENERGY, MARKUP, QUICK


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


@pytest.fixture(scope="session")
def polymorphs(tmp_path_factory):
    """Rattled cells of diamond and of graphite in turn. The last three repeat the first."""
    chance, frames = np.random.default_rng(0), []
    for i in range(120):
        if i % 2:
            frame = Graphite("C", latticeconstant={"a": 2.46, "c": 6.7}).repeat((2, 1, 1))
        else:
            frame = bulk("C", "diamond", a=3.57, cubic=True)
        frame.set_cell(frame.cell * chance.normal(1, 0.012, (3, 1)), scale_atoms=True)
        frame.rattle(0.06, seed=i)
        energy = (-9.1 if i % 2 else -8.9) + chance.normal(0, 0.01)
        frame.info = {ENERGY: energy, "phase": "graphite" if i % 2 else MARKUP, MARKUP: energy}
        frames.append(frame)
    ase.io.write(file := tmp_path_factory.mktemp("polymorphs") / "c.xyz", frames + frames[:1] * 3)
    return file


@pytest.fixture(scope="session")
def families(pipeline, polymorphs):
    settings = [f"--set=hull.target={ENERGY}", "--set=hull.over=[density]", *QUICK]
    return make(
        pipeline, polymorphs.parent / "out", "map", polymorphs, "--target", ENERGY, *settings
    )
