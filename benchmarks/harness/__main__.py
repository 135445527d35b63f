"""Runs benchmarks by name and prints a Markdown table for each."""

import argparse
import importlib
import os
import platform
import re
import sys
import tempfile
import time
import traceback
from pathlib import Path

from harness.bench import ROOT, Bench, MissingDataError
from harness.rows import HEADER

MANUAL = ROOT / "docs" / "performance.md"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.machine()


def machine() -> str:
    return f"{processor()}, {os.cpu_count()} cores, {platform.system()}"


def record(name: str, table: str) -> None:
    """Replaces a benchmark's table in the manual."""
    opening, closing = f"<!-- results: {name} -->", "<!-- end -->"
    before, found, rest = MANUAL.read_text(encoding="utf-8").partition(opening)
    if not found:
        raise LookupError(f"{MANUAL} has no place for the table; add {opening} and {closing}")
    source = f"From `benchmarks/run {name}` on {machine()}."
    after = rest[rest.index(closing) :]
    MANUAL.write_text(f"{before}{opening}\n\n{table}\n\n{source}\n\n{after}", encoding="utf-8")


def report(name: str, bench: Bench, write: bool) -> bool:
    """Prints one benchmark's table, and returns whether it ran without a fault."""
    start, lines = time.perf_counter(), [HEADER]
    print(f"\n### {name}\n\n{HEADER}", flush=True)
    try:
        for row in importlib.import_module(f"bench_{name}").run(bench):
            lines.append(row.markdown())
            print(lines[-1], flush=True)
        if write:
            record(name, "\n".join(lines))
    except MissingDataError as missing:
        print(f"{name}: skipped: {missing}", file=sys.stderr)
        return os.environ.get("CI") != "true"
    except Exception:  # the other benchmarks still count
        traceback.print_exc()
        return False
    print(f"{name}: {time.perf_counter() - start:.0f} s", file=sys.stderr)
    return True


def main() -> int:
    known = sorted(path.stem.removeprefix("bench_") for path in ROOT.glob("benchmarks/bench_*.py"))
    parser = argparse.ArgumentParser(
        prog="benchmarks/run",
        description="Runs soapmap beside its peers. Exits with 1 if a run fails or answers differ.",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}; or all")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--quick", action="store_true", help="small sizes, to check the answers")
    mode.add_argument("--write", action="store_true", help="put the tables in docs/performance.md")
    options = parser.parse_args()
    if unknown := sorted(set(options.names) - set(known)):
        parser.error(f"no benchmark {', '.join(unknown)}; there are {', '.join(known)}")

    sizes = " Quick sizes: the targets do not apply." if options.quick else ""
    print(f"{machine()}.{sizes}")
    with tempfile.TemporaryDirectory(prefix="soapmap-bench-") as work:
        bench = Bench(Path(work), options.quick)
        failed = [name for name in options.names or known if not report(name, bench, options.write)]
    if failed:
        print(f"failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
