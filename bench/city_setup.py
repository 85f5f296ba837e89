#!/usr/bin/env python3
"""Time the set-up of a real city against the steps of 100,000 walkers in it.

Run it from the top of the checkout, on an otherwise idle machine. Exits with 1 past the target.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from targets import measure, report


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("map", help="a GeoJSON, OSM or Moving AI file")
    parser.add_argument("--command", default="./throng")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder) / "city.toml"
        subprocess.run([options.command, "init", options.map, "-o", scene], check=True)
        scene.write_text(re.sub(r"count = \d+", "count = 100000", scene.read_text()))
        text = subprocess.check_output([options.command, "check", scene], text=True)
        width, height = map(float, re.findall(r"world +([\d.]+) x ([\d.]+) m", text)[0])
        steps = measure(options.command, str(scene)).setup_steps
    square_kilometres = width * height / 1e6
    print(f"{square_kilometres:.2f} km² are ready in the time of {steps:.0f} steps")
    return 0 if report("  steps a square kilometre", steps / square_kilometres, most=300) else 1


if __name__ == "__main__":
    sys.exit(main())
