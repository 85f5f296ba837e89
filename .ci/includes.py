"""Check that each of the given C++ files includes only what its layer may use.

Run it at the top of the checkout. It prints the file, the line and the rule of each breach.
"""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

# A layer is a folder with all below it, and uses only the layers before it.
# "kernels" stands for the files that lie directly in that folder.
ORDER = [
    "include/throng",
    "src/base",
    *["kernels/maths", "kernels/state", "kernels/space", "kernels/stages", "kernels/features"],
    *["kernels/models", "kernels", "kernels/cpu", "kernels/cuda"],
    *["src/world", "src/nav", "src/import", "src/figure", "src/scene", "src/bake"],
    *["src/reference", "src/engine", "src/verify", "src/cache", "src/export", "src/api"],
    *["viewer", "src/cli", "python"],
]
KERNELS = [layer for layer in ORDER if layer.startswith("kernels")]
# These use fewer than all the layers before them.
USES_ONLY = {
    "src/export": ["include/throng", "src/base", "src/figure", "src/cache", *KERNELS],
    "viewer": ["include/throng", "src/base", "src/figure"],
}
# These may use any layer, and no layer uses them.
CLIENTS = ["tests", "bench", "examples"]
SEARCH_PATH = [Path(), Path("include"), Path("src")]


def layer_of(file: Path) -> str | None:
    for folder in file.parents:
        if str(folder) in ORDER and (str(folder) != "kernels" or folder == file.parent):
            return str(folder)
    return None


def includes_of(file: Path) -> Iterator[tuple[int, Path]]:
    """The project's own files that it includes, each with its line, as a compiler finds them."""
    for number, line in enumerate(file.read_text(encoding="utf-8").split("\n"), start=1):
        if match := re.match(r'\s*#\s*include\s*([<"])([^>"]+)', line):
            folders = [file.parent, *SEARCH_PATH] if match[1] == '"' else SEARCH_PATH
            if found := [folder / match[2] for folder in folders if (folder / match[2]).is_file()]:
                yield number, Path(os.path.relpath(found[0]))


@cache
def records() -> set[Path]:
    """The files of kernels/state, the models' settings, and all that they include."""
    found: set[Path] = set()
    pending = [file for file in Path("kernels/state").rglob("*") if file.is_file()]
    pending += Path("kernels/models").glob("*/settings.hpp")
    while pending:
        if (file := pending.pop()) not in found:
            found.add(file)
            pending += [header for _, header in includes_of(file)]
    return found


def broken_rule(user: str, header: Path) -> str | None:
    used = layer_of(header)
    if used is None:
        return f"{header.parent} is not a layer"
    if used == user:
        return None
    if ORDER.index(used) > ORDER.index(user):
        return f"{user} comes before {used}, and may use only earlier layers"
    if user in USES_ONLY and used not in USES_ONLY[user]:
        names = [layer for layer in USES_ONLY[user] if not layer.startswith("kernels/")]
        return f"{user} may use only {', '.join(names)}"
    # The reference checks the engine and the kernels, so it must stay apart from both.
    if (user, used) == ("src/engine", "src/reference"):
        return "src/engine must not use src/reference"
    if user == "src/reference" and used in KERNELS and header not in records():
        return "of kernels, src/reference may use only kernels/state and the models' settings"
    return None


def breaches_in(file: Path) -> Iterator[str]:
    if (user := layer_of(file)) is not None:
        for line, header in includes_of(file):
            if rule := broken_rule(user, header):
                yield f"{file}:{line}: includes {header}, but {rule}"
    elif file.parts[0] not in CLIENTS:
        yield f"{file}:1: {file.parent} is not a layer: move the file, or add its folder to ORDER"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=os.path.relpath, nargs="+")
    breaches = [breach for file in parser.parse_args().files for breach in breaches_in(Path(file))]
    if breaches:
        print("\n".join(breaches), flush=True)
        sys.exit(f"breaches of the layers that .ci/includes.py lists: {len(breaches)}")


if __name__ == "__main__":
    main()
