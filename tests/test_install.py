"""The main job runs outside the checkout, from each way to install it."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).resolve().parent.parent
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
USE_THE_PACKAGE = """
import importlib.metadata, soapmap
print(soapmap.fit("structures.xyz", "energy_per_atom").coordinates.shape[1])
print(importlib.metadata.version("soapmap"))
"""


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """What is committed, without what only lies in this working tree."""
    folder = tmp_path_factory.mktemp("clone") / "soapmap"
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    return folder


@pytest.fixture
def elsewhere(tmp_path):
    ignored = shutil.ignore_patterns("out")
    return shutil.copytree(ROOT / "examples/carbon", tmp_path / "work", ignore=ignored)


def run_as_a_user(command, folder):
    """Run with neither Go nor any of this project on a path."""
    bare = {"PATH": "", "HOME": str(folder)}
    return subprocess.check_output(command, cwd=folder, env=bare, text=True)


def check_main_job(binary, folder):
    run_as_a_user([binary, "run", "config.yaml", "--out", "results"], folder)
    metrics = json.loads((folder / "results/metrics.json").read_text())
    assert metrics["targets"]["energy_per_atom"]["r2"] > 0.5
    assert (folder / "results/report.html").stat().st_size > 10_000


def check_pip_install(requirement, folder):
    environment = folder.parent / "venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    python, binary = environment / "bin/python", environment / "bin/pipeline"
    subprocess.run([*PIP, "--python", python, "install", "--no-compile", requirement], check=True)
    check_main_job(binary, folder)
    components, version = run_as_a_user([python, "-c", USE_THE_PACKAGE], folder).split()
    assert components == "2"
    assert version in run_as_a_user([binary, "--version"], folder)


def test_go_install(clone, elsewhere, tmp_path):
    environment = {**os.environ, "GOBIN": str(tmp_path / "bin"), "CGO_ENABLED": "0"}
    subprocess.run(["go", "install", "./cmd/pipeline"], cwd=clone, env=environment, check=True)
    check_main_job(tmp_path / "bin/pipeline", elsewhere)


def test_wheel(clone, elsewhere, tmp_path):
    subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", tmp_path, clone], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    *_, tags = parse_wheel_filename(wheel.name)
    with zipfile.ZipFile(wheel) as contents:
        metadata = {Path(name).name: name for name in contents.namelist() if "dist-info" in name}
        lines = contents.read(metadata["WHEEL"]).decode().splitlines()
        assert b"gonum.org/v1/gonum" in contents.read(metadata["THIRD-PARTY-LICENSES.txt"])
    assert {line for line in lines if line.startswith("Tag:")} == {f"Tag: {tag}" for tag in tags}
    assert all(re.match(r"manylinux|musllinux|macosx|win", tag.platform) for tag in tags)
    check_pip_install(wheel, elsewhere)


def test_git_url(clone, elsewhere):
    check_pip_install(f"git+{clone.as_uri()}", elsewhere)
