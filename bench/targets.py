#!/usr/bin/env python3
"""Measure the cpu back end against its speed targets, each a ratio within this one run.

Run it from the top of the checkout, on an otherwise idle machine. Exits with 1 if one is missed.
"""

import argparse
import json
import resource
import subprocess
import sys
from dataclasses import dataclass
from typing import Any


@dataclass
class Result:
    speed: float  # Agent-steps a second, from the median step.
    bytes_per_agent: float
    setup_steps: float


def report_of(command: str, *flags: str) -> Any:
    line = [command, "bench", "--backend", "cpu", *flags, "--json", "/dev/stdout"]
    return json.loads(subprocess.run(line, capture_output=True, check=True).stdout)


def measure(command: str, *flags: str) -> Result:
    result = report_of(command, *flags)
    speed = result["agents"] / result["step"]["median_seconds"]
    return Result(speed, result["bytes_per_agent"], result["setup_steps"])


def bench(command: str, people: int, *flags: str) -> Result:
    steps = max(20, 8_000_000 // people)
    return measure(command, "--people", str(people), "--steps", str(steps), *flags)


def report(name: str, value: float, *, least: float = 0, most: float = float("inf")) -> bool:
    met = least <= value <= most
    target = f"at least {least:g}" if least else f"at most {most:g}"
    print(f"{name:52}{value:8.2f}  {target}{'' if met else '  MISSED'}", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--command", default="./throng")
    command = parser.parse_args().command

    met = []
    for people in (200_000, 1_000_000):
        best = bench(command, people)
        scalar = bench(command, people, "--simd", "scalar")
        print(f"{people:,} people: {best.speed / 1e6:.2f} million agent-steps a second")
        met.append(report("  times the scalar build", best.speed / scalar.speed, least=4))
        met.append(report("  bytes an agent", best.bytes_per_agent, most=300))
    met.append(report("  set-up, in steps", best.setup_steps, most=100))
    tenth = bench(command, 100_000)
    met.append(report("  times the step of 100,000", 10 * tenth.speed / best.speed, most=12))
    one, two = (bench(command, 1_000_000, "--threads", threads) for threads in "12")
    met.append(report("  two threads, times one", two.speed / one.speed, least=1.7))
    huge = bench(command, 10_000_000)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024
    print(f"10,000,000 people: {huge.speed / 1e6:.2f} million agent-steps a second")
    met.append(report("  the process at its largest, GB", peak / 1e9, most=3))
    met.append(report("  times the step of 1,000,000", 10 * best.speed / huge.speed, most=12))
    spread = bench(command, 1_000_000, "--model", "aggregate")
    jam = measure(command, "bench/jam.toml", "--steps", "80")
    print(f"1,000,000 with aggregate: {spread.speed / 1e6:.2f} million agent-steps a second")
    met.append(
        report("  in one jam, times the step on the plaza", spread.speed / jam.speed, most=3)
    )
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
