"""Blender is too large to install for every run of the tests, so these need to be told of one."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from driver import PATIENCE, read_json, throng
from pictures import apart, picture
from shots import places, street

PYTHON = os.environ.get("THRONG_BLENDER_PYTHON")


@pytest.mark.skipif(not PYTHON, reason="THRONG_BLENDER_PYTHON names no Python that has bpy")
@pytest.mark.parametrize(
    "output", [["a.usda"], ["a.usda", "--clip-frames", 10], ["a.usda", "--usd", "skel"], ["a.glb"]]
)
def test_in_blender_people_walk_and_change_pose(output):
    frames = places(street(fps=25))
    throng("export", "shot.throng", "--frames", "0-100", "-o", *output)
    line = [PYTHON, Path(__file__).with_name("in_blender.py"), output[0], "50", "81"]
    subprocess.run(line, check=True, timeout=PATIENCE)
    for number, people in zip((50, 81), read_json("report.json"), strict=True):
        wanted = sorted(place[0] for place in frames[number].values())
        assert sorted(person["x"] for person in people) == pytest.approx(wanted, abs=0.12)
        assert np.ptp([person["length"] for person in people]) > 0.3
    assert apart(picture(f"{output[0]}-50.png"), picture(f"{output[0]}-81.png"), 40) > 5000
