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


def processor() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return model[1] if model else platform.machine()


def machine() -> str:
    return f"{processor()}, {os.cpu_count()} cores, {platform.system()}"


def report(name: str, bench: Bench) -> bool:
    """Prints one benchmark's table, and returns whether it ran without a fault."""
    start, met = time.perf_counter(), []
    print(f"\n### {name}\n\n{HEADER}", flush=True)
    try:
        for row in importlib.import_module(f"bench_{name}").run(bench):
            print(row.markdown(), flush=True)
            if row.target:
                met.append(row.target.is_met(row.value))
    except MissingDataError as missing:
        print(f"{name}: skipped: {missing}", file=sys.stderr)
        return os.environ.get("CI") != "true"
    except Exception:  # the other benchmarks still count
        traceback.print_exc()
        return False
    tally = "" if bench.quick else f"{sum(met)} of {len(met)} targets met, "
    print(f"\n{name}: {tally}{time.perf_counter() - start:.0f} s", flush=True)
    return True


def main() -> int:
    known = sorted(path.stem.removeprefix("bench_") for path in ROOT.glob("benchmarks/bench_*.py"))
    parser = argparse.ArgumentParser(
        prog="benchmarks/run",
        description="Runs soapmap beside its peers. Exits with 1 if a run fails or answers differ.",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(known)}; or all")
    parser.add_argument("--quick", action="store_true", help="small sizes, to check the answers")
    parser.add_argument(
        "--only",
        type=lambda text: tuple(text.split(",")),
        default=(),
        metavar="CASE,...",
        help="of accuracy, default, pipeline and scale, the cases whose names start so",
    )
    parser.add_argument("--seeds", type=int, default=5, help="of accuracy (default: 5)")
    options = parser.parse_args()
    if unknown := sorted(set(options.names) - set(known)):
        parser.error(f"no benchmark {', '.join(unknown)}; there are {', '.join(known)}")
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")

    sizes = " Quick sizes: the targets do not apply." if options.quick else ""
    print(f"{machine()}.{sizes}")
    with tempfile.TemporaryDirectory(prefix="soapmap-bench-") as work:
        bench = Bench(Path(work), options.quick, options.only, options.seeds)
        failed = [name for name in options.names or known if not report(name, bench)]
    if failed:
        print(f"failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
