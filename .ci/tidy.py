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
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

FLAGS = [
    # The compiler's own warnings are the build's business, and clang knows other ones than gcc.
    "-w",
    # Skips the bodies of templates that a file never uses, which saves a fifth of the time.
    "-fdelayed-template-parsing",
    # A name in libstdc++, which clang takes for a keyword when it reads such a body back.
    "-D__is_signed=__is_signed_member",
    # A precompiled header serves only files with its own settings.
    *["-std=c++20", "-O3", "-DNDEBUG", "-DFMT_SHARED", "-fPIC"],
    *["-ffp-contract=off", "-fno-math-errno"],
]
# Parsing these once saves a third of the time.
COMMON_HEADERS = [
    *["algorithm", "chrono", "cmath", "filesystem", "functional", "map", "numeric", "random"],
    *["ranges", "set", "span", "fmt/format.h", "gmock/gmock.h"],
]

Compilation = dict[str, str]


def is_standin_for_ptx(entry: Compilation) -> bool:
    """The toolkit's headers give the stand-in's parameters other names than its own do."""
    return "/tests/standin/" in entry["file"] and "tests/ptx/" in entry["command"]


def host_compilations(builds: list[Path]) -> dict[Path, Compilation]:
    return {
        Path(entry["file"]).resolve(): entry
        for build in builds
        for entry in json.loads((build / "compile_commands.json").read_text())
        if Path(entry["command"].split()[0]).name != "nvcc" and not is_standin_for_ptx(entry)
    }


def precompile(folder: str) -> None:
    header = Path(folder) / "common.hpp"
    header.write_text("".join(f"#include <{name}>\n" for name in COMMON_HEADERS))
    subprocess.run(["clang++-22", *FLAGS, header, "-o", f"{folder}/common.pch"], check=True)


def is_tidy(database: str, compilations: dict[Path, Compilation], file: Path) -> bool:
    has_own_processor = " -m" in compilations[file.resolve()]["command"]
    header = [] if has_own_processor else ["-include-pch", f"{database}/common.pch"]
    extras = [f"--extra-arg={flag}" for flag in [*FLAGS, *header]]
    command = ["clang-tidy-22", "--quiet", *extras, "-p", database, str(file.resolve())]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        print(f"{file}\n{done.stdout}{done.stderr}", end="", flush=True)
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
        precompile(database)
        failures = list(pool.map(partial(is_tidy, database, compilations), options.files)).count(
            False
        )
    if failures:
        sys.exit(f"clang-tidy found faults in {failures} of {len(options.files)} files")


if __name__ == "__main__":
    main()
