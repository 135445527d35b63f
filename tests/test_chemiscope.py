"""chemiscope.json.gz, opened by the viewer that chemiscope's Python package ships."""

import gzip
from pathlib import Path

import ase.io
import numpy as np
import pytest
from browsing import CARBON, chromium, make, watched_page

PAGE = """<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<div id="meta"></div><div id="map" style="width: 600px; height: 500px"></div>
<div id="structure" style="width: 400px; height: 400px"></div><div id="info"></div>"""

# parseJsonWithNaN is the package's own reader.
OPEN = """async (text) => {
    const [warnings, messages] = [new Chemiscope.Warnings(), []];
    warnings.addHandler((message) => messages.push(message));
    const dataset = parseJsonWithNaN(text);
    const ids = {meta: "meta", map: "map", structure: "structure", info: "info"};
    const viewer = await Chemiscope.DefaultVisualizer.load(ids, dataset, warnings);
    return {messages, settings: viewer.saveSettings(), dataset: parseJsonWithNaN(text)};
}"""


@pytest.fixture(scope="module")
def open_in_chemiscope(tmp_path_factory):
    scripts = Path(pytest.importorskip("chemiscope").__file__).parent / "sphinx" / "static"
    (file := tmp_path_factory.mktemp("viewer") / "viewer.html").write_text(PAGE)
    with chromium("--enable-unsafe-swiftshader") as browser:

        def open_in_chemiscope(folder):
            with watched_page(browser, file) as page:
                page.add_script_tag(path=scripts / "chemiscope.min.js")
                page.add_script_tag(path=scripts / "chemiscope-sphinx.js")
                text = gzip.decompress((folder / "chemiscope.json.gz").read_bytes()).decode()
                opened = page.evaluate(OPEN, text)
                page.wait_for_selector("#map .js-plotly-plot canvas", state="attached")
                page.wait_for_selector("#structure canvas", state="attached")
            assert opened["messages"] == []
            return opened["settings"], opened["dataset"]

        yield open_in_chemiscope


def test_structure_map_with_unlabelled_samples(open_in_chemiscope, pipeline, read_csv, tmp_path):
    frames = ase.io.read(CARBON / "structures.xyz", ":80")
    for frame in frames[::8]:
        del frame.info["energy_per_atom"]
    frames[1].info["note"] = "is NaN here"
    ase.io.write(file := tmp_path / "some.xyz", frames)
    target = "targets=[{name: energy_per_atom, unit: eV}]"
    out = make(pipeline, tmp_path / "out", "map", file, "--set", target)
    settings, dataset = open_in_chemiscope(out)

    axes = [settings["map"][axis]["property"] for axis in ("x", "y", "z", "color")]
    assert axes == ["t1", "t2", "", "energy_per_atom_pred"]
    assert settings["map"]["symbol"] == "split"
    properties, rows = dataset["properties"], read_csv(out / "map.csv")
    assert properties["energy_per_atom"]["units"] == "eV"
    assert properties["note"]["values"][1] == "is NaN here"
    assert properties["split"]["values"][::8] == ["unlabelled"] * 10
    for name in ("t1", "t2", "energy_per_atom", "energy_per_atom_pred"):
        expected = [float(row[name] or "nan") for row in rows]
        np.testing.assert_allclose(properties[name]["values"], expected, rtol=1e-5)
    for structure, frame in zip(dataset["structures"], frames, strict=True):
        positions = np.transpose([structure[axis] for axis in "xyz"])
        np.testing.assert_array_equal(positions, positions.round(4))
        np.testing.assert_allclose(positions, frame.positions, atol=5.1e-5)
        np.testing.assert_allclose(structure["cell"], frame.cell.array.ravel(), atol=5.1e-5)


def test_atom_map_of_a_subset(open_in_chemiscope, pipeline, read_csv, tmp_path):
    fewer = ["--set", "input.frames=':60'", "--set", "samples.limit=300", "--set", "soap.cutoff=4"]
    out = make(pipeline, tmp_path, "run", CARBON / "local.yaml", *fewer)
    settings, dataset = open_in_chemiscope(out)

    assert settings["target"] == "atom"
    assert settings["map"]["color"]["property"] == "energy_excess"
    assert settings["structure"][0]["environments"]["activated"]
    frames = ase.io.read(CARBON / "structures.xyz", ":60")
    for environment, row in zip(dataset["environments"], read_csv(out / "map.csv"), strict=True):
        x = dataset["structures"][environment["structure"]]["x"][environment["center"]]
        assert x == pytest.approx(
            frames[int(row["frame"])].positions[int(row["atom"]), 0], abs=1e-4
        )
        assert environment["cutoff"] == 4
