"""Scenes and readers that the tests of exports share."""

import os
from pathlib import Path

import numpy as np
import pytest
from driver import ROOT, throng, write_scene

DATA = Path(os.environ.get("THRONG_DATA", ROOT.parent / "shared/data"))
NAME = '=SUM("é")\n\\ @x\'; DROP TABLE crowds'

# People come and go throughout, often one of each in the same frame.
STREET = """\
format = 1
duration = 10
[world]
walkable = "POLYGON ((0 0, 8 0, 8 6, 0 6, 0 0), (4 3, 5 3, 5 4, 4 4, 4 3))"
[[goal]]
name = "east"
area = "POLYGON ((7 0, 8 0, 8 6, 7 6, 7 0))"
[[crowd]]
name = "=SUM(\\"é\\")\\n\\\\ @x'; DROP TABLE crowds"
area = "POLYGON ((0 0, 2 0, 2 6, 0 6, 0 0))"
rate = 5
goal = "east"
[[crowd]]
name = "first"
area = "POLYGON ((2 0, 4 0, 4 6, 2 6, 2 0))"
count = 4
goal = "east"
[[obstacle]]
radius = 0.3
keyframes = [{ time = 0, at = [6, 1] }, { time = 10, at = [6, 5] }]
[[camera]]
name = 'a "crane"'
keyframes = [
  { time = 0, at = [4, -6, 3], look_at = [4, 3, 1], focal_length = 30 },
  { time = 10, at = [9, -5, 5], look_at = [4, 3, 1], focal_length = 50 },
]
"""


# The units of the attributes in this sample, and their values by id and time.
ATTRIBUTED = ROOT / "tests/samples/yard-2.throng"
UNITS = {"effort": "J/kg", "team": "", "phase": 'µ"s\\'}


def attributes_of(person, time):
    return [0.37 * person - 1.5 * time, (person + int(time + 1e-6)) % 3 * 5, person / 4 + 5 * time]


def shared(name):
    if not (DATA / name).exists():
        pytest.skip(f"../shared/data/{name} is not there")
    return DATA / name


def street(text=STREET, fps=5):
    throng("run", write_scene(text), "-o", "shot.throng", "--fps", fps)
    return "shot.throng"


def places(source, *flags):
    """By frame, and then by id: x, y and z."""
    throng("export", source, "-o", "places.txt", *flags)
    frames = {}
    for person, frame, *place in np.loadtxt("places.txt", ndmin=2):
        frames.setdefault(int(frame), {})[int(person)] = np.array(place)
    return frames
