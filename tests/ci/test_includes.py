"""The check of the direction of includes, on a small tree with planted breaches."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / ".ci/includes.py"
TREE = {
    "include/throng/set.hpp": "#include <vector>",
    "src/base/text.hpp": '#include "throng/set.hpp"',
    "kernels/maths/scalar.hpp": "",
    "kernels/maths/vec2.hpp": '#include "kernels/maths/scalar.hpp"',
    "kernels/maths/random.hpp": "",
    "kernels/state/tables.hpp": '#include "kernels/maths/vec2.hpp"',
    "kernels/models/orca/steer.hpp": '#include "kernels/state/tables.hpp"',
    "kernels/pipeline.hpp": '#include "kernels/models/orca/steer.hpp"',
    "kernels/cpu/launcher.hpp": '#include "kernels/pipeline.hpp"',
    "src/scene/spec.hpp": '#include "base/text.hpp"',
    "src/reference/state.hpp": '#include "kernels/maths/scalar.hpp"\n#include "scene/spec.hpp"',
    "src/export/cast.hpp": '#include "kernels/pipeline.hpp"',
    "src/api/parts.hpp": '#include "reference/state.hpp"',
    "viewer/plot.hpp": '#include "base/text.hpp"\n#include "generated.inc"',
    "tests/support.hpp": '#include "viewer/plot.hpp"',
}


def check(folder, planted):
    files = TREE | planted
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    command = [sys.executable, SCRIPT, *files]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout.splitlines()


def test_a_tree_that_keeps_the_order_passes(tmp_path):
    assert check(tmp_path, {}) == (0, [])


@pytest.mark.parametrize(
    ("file", "include", "rule"),
    [
        ("src/import/map/osm.cpp", '"scene/spec.hpp"', "src/import comes before src/scene"),
        ("src/import/svg.cpp", "<scene/spec.hpp>", "src/import comes before src/scene"),
        ("src/import/svg.cpp", '"../scene/spec.hpp"', "src/import comes before src/scene"),
        ("include/throng/frame.hpp", '"base/text.hpp"', "include/throng comes before src/base"),
        ("kernels/models/list.hpp", '"kernels/pipeline.hpp"', "models comes before kernels,"),
        ("kernels/device.hpp", '"kernels/cpu/launcher.hpp"', "kernels comes before kernels/cpu"),
        ("src/engine/run.cpp", '"reference/state.hpp"', "must not use src/reference"),
        ("src/reference/walk.cpp", '"kernels/maths/random.hpp"', "only kernels/state"),
        ("src/export/usd.cpp", '"scene/spec.hpp"', "src/export may use only"),
        ("viewer/window.cpp", '"api/parts.hpp"', "viewer may use only"),
        ("src/cli/main.cpp", '"tests/support.hpp"', "tests is not a layer"),
    ],
)
def test_a_breach_is_named_with_its_file_line_and_rule(tmp_path, file, include, rule):
    status, [breach] = check(tmp_path, {file: f"#include <string>\n\n#include {include}\n"})
    assert status == 1
    assert breach.startswith(f"{file}:3: ")
    assert rule in breach


@pytest.mark.parametrize("folder", ["src/misc", "src", "kernels/misc", "tools"])
def test_an_unknown_folder_is_a_breach(tmp_path, folder):
    status, [breach] = check(tmp_path, {f"{folder}/new.cpp": ""})
    assert status == 1
    assert breach.startswith(f"{folder}/new.cpp:1: {folder} is not a layer")
