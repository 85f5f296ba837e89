#!/usr/bin/env python3
"""Print each stage's time and the bytes that it moves, beside this machine's memory bandwidth.

Run it from the top of the checkout, on an otherwise idle machine.
"""

import argparse
import ctypes
import os
import time
from concurrent.futures import ThreadPoolExecutor

from targets import report_of

# The 32-bit columns that each stage of `natural` and `hidac` reads and writes for one person,
# counted in the kernels. Neighbours are taken to be in the cache; walls and routes are left out.
COLUMNS = {
    "bin": (29, 25),
    "decide": (10, 7),
    "steer": (19, 8),
    "separate": (13, 4),
    "walls": (6, 4),
    "gait": (15, 9),
    "retire": (2, 0),
}


def bandwidth() -> float:
    """Bytes read and written a second, when every core copies far more than the caches hold."""
    size, cores = 1 << 28, os.cpu_count() or 1
    pairs = [[ctypes.create_string_buffer(size) for _ in range(2)] for _ in range(cores)]
    seconds = []
    with ThreadPoolExecutor(cores) as pool:
        for _ in range(10):
            start = time.perf_counter()
            list(pool.map(lambda pair: ctypes.memmove(pair[0], pair[1], size), pairs))
            seconds.append(time.perf_counter() - start)
    return 2 * size * cores / min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--command", default="./throng")
    report = report_of(parser.parse_args().command, "--people", "1000000", "--steps", "40")
    most = bandwidth()

    print(f"{report['processor']}: a copy moves {most / 1e9:.1f} GB a second\n")
    print("| Stage | ms | Bytes a person | GB a second | Of the bandwidth |\n|---|---|---|---|---|")
    for name, stage in report["stages"].items():
        seconds = stage["median_seconds"]
        if name in COLUMNS:
            moved = 4 * sum(COLUMNS[name])
            rate = moved * report["agents"] / seconds
            figures = f"{moved} | {rate / 1e9:.1f} | {rate / most:.0%}"
            print(f"| `{name}` | {seconds * 1e3:.1f} | {figures} |")
        elif seconds > 1e-5:
            print(f"| `{name}` | {seconds * 1e3:.1f} | | | |")


if __name__ == "__main__":
    main()
