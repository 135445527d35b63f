"""Runs a command and writes its time and peak memory to a file: meter.py FILE COMMAND...

A child's peak starts at its parent's size, so this parent is kept small.
"""

import os
import sys
import time


def main() -> int:
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
    seconds = time.perf_counter() - start
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    os.write(
        os.open(sys.argv[1], os.O_WRONLY | os.O_CREAT | os.O_TRUNC), f"{seconds} {peak}".encode()
    )
    return os.waitstatus_to_exitcode(status)


if __name__ == "__main__":
    sys.exit(main())
