import os
from pathlib import Path

import shapely
from shapely import box

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("THRONG_BUILD_DIR", ROOT / "build")).resolve()


def frames(run, steps=5):
    while not run.finished:
        yield run.frame()
        run.step(steps)


def two_rooms(door, length=0.2):
    """Each is 10 m square. The passage starts at x = 10, and its middle is at y = 5."""
    passage = box(10, 5 - door / 2, 10 + length, 5 + door / 2)
    return shapely.union_all([box(0, 0, 10, 10), passage, box(10 + length, 0, 20 + length, 10)])
