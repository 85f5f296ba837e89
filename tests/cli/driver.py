"""Runs the built command as a user does. THRONG_BUILD_DIR names a folder other than build/."""

import contextlib
import json
import os
import re
import select
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("THRONG_BUILD_DIR", ROOT / "build")).resolve()
PATIENCE = int(os.environ.get("THRONG_PATIENCE", "120"))  # Seconds, after which a command has hung.

ROOM = """\
format = 1
duration = 60.0
time_step = 0.04

[world]
walkable = "POLYGON ((0 0, 12 0, 12 6, 0 6, 0 0))"

[[goal]]
name = "door"
area = "POLYGON ((11 2, 12 2, 12 4, 11 4, 11 2))"

[[crowd]]
name = "audience"
area = "POLYGON ((1 1, 6 1, 6 5, 1 5, 1 1))"
count = 20
goal = "door"
"""

# People who gather and stay, so that the run goes on until it is interrupted.
ENDLESS = (
    ROOM.replace("60.0", "1000000.0")
    .replace("count = 20", "count = 40")
    .replace('name = "door"', 'name = "door"\narrive = "stay"')
)

# A bell sends people to a gate that opens later.
DOORWAY = """\
format = 1
duration = 90
[world]
walkable = "POLYGON ((0 0, 8 0, 8 3, 12 3, 12 5, 8 5, 8 8, 0 8, 0 0))"
[[goal]]
name = "street"
area = "POLYGON ((11 3, 12 3, 12 5, 11 5, 11 3))"
[[door]]
name = "gate"
line = [[8.5, 3], [8.5, 5]]
shut = [[0, 10]]
[[alarm]]
name = "bell"
time = 1
[contagion]
dose = 2
[[state]]
name = '"idle", still'
action = "wait"
next = [{ to = "=out", event = "bell" }]
[[state]]
name = "=out"
action = "leave"
goal = "street"
[[measure]]
name = "sill"
line = [[8.5, 3], [8.5, 5]]
[[measure]]
name = "room"
area = "POLYGON ((0 0, 8 0, 8 8, 0 8, 0 0))"
[[crowd]]
area = "POLYGON ((0 0, 6 0, 6 8, 0 8, 0 0))"
count = 20
state = '"idle", still'
personality = "nervous"
carriers = 0.1
"""


class Command:
    def __init__(self, name, **environment):
        self.path = BUILD / name
        self.environment = {"THRONG_GL_DEBUG": "1", **os.environ, **environment}

    def __call__(self, *arguments, status=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        line = [self.path, *map(str, arguments)]
        done = subprocess.run(line, env=self.environment, text=True, timeout=PATIENCE, **options)
        assert done.returncode == status, done.stderr
        # Whether a set-up is long enough to show progress depends on the machine.
        if done.stderr:
            done.stderr = re.sub(r"(?m)^setting up .* so far\n", "", done.stderr)
        return done

    def refusal(self, *arguments):
        """The message for bad input or usage, which comes before any result."""
        done = self(*arguments, status=2)
        assert done.stdout == ""
        assert "back end" not in done.stderr.partition("error: ")[0]
        return done.stderr

    def summary(self, *arguments):
        self("run", *arguments, "--summary", "summary.json")
        return read_json("summary.json")

    @contextlib.contextmanager
    def started(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        # A job in the background of a script would otherwise hand down its deafness to Ctrl-C.
        line = ["env", "--default-signal=INT", self.path, *map(str, arguments)]
        with subprocess.Popen(line, env=self.environment, **options) as process:
            try:
                yield process
            finally:
                process.kill()


throng = Command("throng")
without_gpu = Command("throng", CUDA_VISIBLE_DEVICES="-1")
emulated = Command("throng-emulated")


def write_scene(text):
    Path("scene.toml").write_text(text)
    return "scene.toml"


def read_json(path):
    return json.loads(Path(path).read_text())


def files_here():
    return {path.name for path in Path().iterdir()}


def wait_for(condition):
    """What `condition` returns, once that is true."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def read_until(descriptor, wanted):
    """What a running command prints, up to the read that holds `wanted`."""
    text = ""
    while wanted not in text:
        assert select.select([descriptor], [], [], PATIENCE)[0], f"no {wanted!r} in {text!r}"
        more = os.read(descriptor, 4096)
        assert more, f"no {wanted!r} in {text!r}"
        text += more.decode()
    return text
