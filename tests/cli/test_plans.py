"""Real plans, from the command to PedPy, checked with geometry that is not Throng's."""

from pathlib import Path

import pedpy
import pytest
import shapely
from driver import ROOT, throng, write_scene

PLANS = ROOT.parent / "shared/data/plans/wkt"


@pytest.mark.skipif(not PLANS.is_dir(), reason="../shared/data is not there")
@pytest.mark.parametrize(
    ("plan", "people", "exit_box"),
    [("BUW.wkt", 1000, (8, 8, 59, 9)), ("arena.wkt", 200, (50.8, 54.5, 53.2, 55.5))],
)
def test_pedpy_finds_every_position_of_an_evacuation_on_walkable_ground(plan, people, exit_box):
    scene = write_scene(
        f"format = 1\nduration = 600\n[world]\nfile = '{PLANS / plan}'\n"
        f"[[goal]]\nname = 'exit'\narea = '{shapely.box(*exit_box).wkt}'\n"
        f"[[crowd]]\ncount = {people}\ngoal = 'exit'\n"
    )
    summary = throng.summary(scene, "-o", "paths.txt", "--fps", 5)
    assert (summary["exited"], summary["stuck"]) == (people, 0)

    paths = pedpy.load_trajectory(trajectory_file=Path("paths.txt"))
    assert paths.data["id"].nunique() == people
    ground = shapely.from_wkt((PLANS / plan).read_text()).buffer(-0.15)
    shapely.prepare(ground)
    assert shapely.contains_xy(ground, paths.data["x"], paths.data["y"]).all()
