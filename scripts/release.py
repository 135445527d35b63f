"""Build and check all that a release publishes. Nothing is uploaded.

The folder gets pypi/, with a wheel for each platform and the source, and binaries/, with an
archive of the bare command for each platform. Needs Go, and `pip install hatchling twine`.
"""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ["linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"]
VERSION_LINES = {
    "pyproject.toml": r'^version = "(.+)"',
    "CITATION.cff": r"^version: (.+)",
    "internal/cli/main.go": r'^const release = "(.+)"',
}


def version() -> str:
    found = {
        name: re.findall(line, (ROOT / name).read_text(encoding="utf-8"), re.MULTILINE)[0]
        for name, line in VERSION_LINES.items()
    }
    if len(set(found.values())) > 1:
        sys.exit(f"the versions differ: {found}")
    return str(found["pyproject.toml"])


def build(kind: str, folder: Path, target: str = "") -> Path:
    """Build a wheel or the sdist. -trimpath keeps this machine's paths out of the binary."""
    flags = f"{os.environ.get('GOFLAGS', '')} -trimpath"
    environment = {**os.environ, "SOAPMAP_TARGET": target, "GOFLAGS": flags}
    before = set(folder.iterdir())
    command = [sys.executable, "-m", "hatchling", "build", "-t", kind, "-d", str(folder)]
    subprocess.run(command, cwd=ROOT, env=environment, check=True, stdout=subprocess.DEVNULL)
    (built,) = set(folder.iterdir()) - before
    return built


def check_binary(binary: Path, target: str) -> None:
    """The wheel's tag promises this platform, and no need of a C library."""
    settings = subprocess.check_output(["go", "version", "-m", binary], text=True).split()
    system, processor = target.split("/")
    if missing := {f"GOOS={system}", f"GOARCH={processor}", "CGO_ENABLED=0"} - set(settings):
        sys.exit(f"the binary for {target} was not built with {', '.join(sorted(missing))}")


def archive_binary(wheel: Path, target: str, stem: Path) -> None:
    """Pack the wheel's own binary, with the licences."""
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel) as contents:
        folder = Path(scratch, stem.name)
        folder.mkdir()
        for name in contents.namelist():
            if ".data/scripts/" in name or "LICENSE" in name:
                (folder / Path(name).name).write_bytes(contents.read(name))
        (binary,) = folder.glob("pipeline*")
        binary.chmod(0o755)
        check_binary(binary, target)
        kind = "zip" if target.startswith("windows/") else "gztar"
        shutil.make_archive(str(stem), kind, scratch, folder.name)


def write_checksums(folder: Path) -> None:
    files = sorted(folder.iterdir())
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    (folder / "SHA256SUMS").write_text("".join(lines), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("dist"), help="default: dist")
    parser.add_argument("--targets", nargs="+", choices=TARGETS, default=TARGETS)
    args = parser.parse_args()
    if args.out.exists() and any(args.out.iterdir()):
        parser.error(f"{args.out} is not empty; remove it, or choose another folder with --out")
    if not (shutil.which("go") and find_spec("hatchling") and find_spec("twine")):
        parser.error("this needs Go on the PATH, and `pip install hatchling twine`")
    name = f"soapmap-{version()}"
    pypi, binaries = args.out.resolve() / "pypi", args.out.resolve() / "binaries"
    pypi.mkdir(parents=True)
    binaries.mkdir()

    build("sdist", pypi)
    for target in dict.fromkeys(args.targets):
        print(target, flush=True)
        wheel = build("wheel", pypi, target)
        archive_binary(wheel, target, binaries / f"{name}-{target.replace('/', '-')}")
    write_checksums(binaries)
    twine = [sys.executable, "-m", "twine", "check", "--strict"]
    subprocess.run([*twine, *sorted(pypi.iterdir())], check=True)


if __name__ == "__main__":
    main()
