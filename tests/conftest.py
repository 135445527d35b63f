"""Fixtures for all pytest files, and the rule that CI skips nothing."""

import csv
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
IN_CI = os.environ.get("CI") == "true"


@pytest.fixture(scope="session")
def pipeline(tmp_path_factory):
    """The path of the `pipeline` binary, built once from this checkout."""
    folder = tmp_path_factory.mktemp("bin")
    subprocess.run(
        ["go", "build", "-o", str(folder), "./cmd/pipeline"],
        cwd=ROOT,
        env={**os.environ, "CGO_ENABLED": "0"},
        check=True,
    )
    return next(folder.iterdir())


@pytest.fixture(scope="module")
def this_build(pipeline):
    """Makes the Python package run that binary, without a cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOAPMAP_PIPELINE", str(pipeline))
        patch.setenv("SOAPMAP_CACHE_SIZE", "0")
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of public data and reference cases beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip(f"needs the data in {folder}")
    return folder


@pytest.fixture
def run(pipeline, tmp_path_factory, monkeypatch):
    """Runs a command that must succeed, with `pipeline` on PATH, and returns what it printed."""
    monkeypatch.setenv("PATH", str(pipeline.parent), prepend=os.pathsep)
    monkeypatch.setenv("SOAPMAP_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))

    def run(*command):
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr}"
        return done.stdout

    return run


@pytest.fixture(scope="session")
def read_csv():
    """Reads a CSV file as a list of dictionaries."""
    return lambda path: list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def fail_if_skipped_in_ci(report):
    if IN_CI and report.skipped:
        reason = report.longrepr[-1] if isinstance(report.longrepr, tuple) else report.longrepr
        report.outcome = "failed"
        report.longrepr = f"CI runs every test, but this one did not: {reason}"
        # pytest leaves failures that carry this mark out of its exit code.
        vars(report).pop("wasxfail", None)
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return fail_if_skipped_in_ci((yield))
