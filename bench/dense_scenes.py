#!/usr/bin/env python3
"""Time the scenes in scenes/dense beside Table 1 of Narain et al. 2009, as a Markdown table.

Run it from the top of the checkout, on an otherwise idle machine.
"""

import argparse
import json
import subprocess

# The scene, and the paper's milliseconds a frame.
SCENES = {
    "circle": 34.2,
    "crossing-120": 16.5,
    "building": 16.1,
    "trade-show": 806,
    "campsite": 447,
    "mosque": 88.1,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--command", default="./throng")
    parser.add_argument("--duration", default="100", help="simulated seconds")
    options = parser.parse_args()

    print(
        "| Scene | People | ms a step | The paper's ms a frame | Iterations a solve | Set-up, s |"
    )
    print("|---|---|---|---|---|---|")
    for name, theirs in SCENES.items():
        line = [options.command, "run", f"scenes/dense/{name}.toml", "--backend", "cpu"]
        line += ["--duration", options.duration, "--summary", "/dev/stdout"]
        run = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
        step = 1000 * run["step_seconds"] / run["steps"]
        iterations = run["pressure"]["iterations"] / run["pressure"]["solves"]
        print(
            f"| `{name}` | {run['spawned']:,} | {step:.1f} | {theirs} | {iterations:.1f} "
            f"| {run['setup_seconds']:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
