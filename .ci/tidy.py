"""Run clang-tidy once on each of the given source files, on every core.

The build compiles some files several times, and .cu files with nvcc too, whose flags clang cannot
read. So this takes the last host compilation of each file, which for the cpu back end is the one
with the widest lanes. A file that has none is an error.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

CLANG_TIDY = [
    "clang-tidy-14",
    "--quiet",
    # The compiler's own warnings are the build's business, and clang knows other ones than gcc.
    "--extra-arg=-w",
    # Skips the bodies of templates that a file never uses, which saves a fifth of the time.
    "--extra-arg=-fdelayed-template-parsing",
]

Compilation = dict[str, str]


def host_compilations(builds: list[Path]) -> dict[Path, Compilation]:
    return {
        Path(entry["file"]).resolve(): entry
        for build in builds
        for entry in json.loads((build / "compile_commands.json").read_text())
        if Path(entry["command"].split()[0]).name != "nvcc"
    }


def is_tidy(database: str, file: Path) -> bool:
    start = time.monotonic()
    command = [*CLANG_TIDY, "-p", database, str(file.resolve())]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    findings = done.stdout + done.stderr if done.returncode else ""
    print(f"{time.monotonic() - start:5.1f} s  {file}\n{findings}", end="", flush=True)
    return done.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, action="append", required=True, help="may repeat")
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()

    compilations = host_compilations(options.build)
    if unbuilt := [str(file) for file in options.files if file.resolve() not in compilations]:
        sys.exit(f"the host compiler does not build these, so they cannot be checked: {unbuilt}")

    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(os.cpu_count()) as pool:
        (Path(database) / "compile_commands.json").write_text(json.dumps([*compilations.values()]))
        failures = list(pool.map(partial(is_tidy, database), options.files)).count(False)
    if failures:
        sys.exit(f"clang-tidy found faults in {failures} of {len(options.files)} files")


if __name__ == "__main__":
    main()
