"""The pressure solve as the command shows it, and the scenes in scenes/dense."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from driver import ROOM, ROOT, emulated, files_here, throng, write_scene

DENSE = ROOT / "scenes" / "dense"
CRUSH = ROOM.replace("count = 20", "count = 70").replace("60.0", "2.0\nmodel = 'aggregate'")


def test_the_summary_reports_the_solves():
    assert throng.summary("room.toml", "--duration", 1)["pressure"] is None
    report = throng.summary(write_scene(CRUSH))["pressure"]
    assert (report["solver"], report["tolerance"], report["capped"]) == ("multigrid", 0.004, 0)
    assert report["solves"] > 20
    assert 0 < report["worst_residual"] <= report["tolerance"]
    assert report == emulated.summary("scene.toml", "--backend", "cuda")["pressure"]


def test_solves_that_hit_their_cap_are_named():
    write_scene(CRUSH + "[pressure]\nsolver = 'mprgp'\nmax_iterations = 1\n")
    assert "hit the cap of 1 iteration" in throng("run", "scene.toml").stdout


def test_grids_hold_density_and_pressure_and_leave_the_run_as_it_was():
    plain = throng.summary(write_scene(CRUSH))
    summary = throng.summary("scene.toml", "--grids", "grids.csv", "--grids-every", 0.4)
    assert summary["state_hash"] == plain["state_hash"]
    grids = np.genfromtxt("grids.csv", delimiter=",", names=True)
    assert np.unique(grids["time"]) == pytest.approx([0, 0.4, 0.8, 1.2, 1.6, 2])
    last = grids[grids["time"] == 2]
    assert (last["density"] * last["free_area"]).sum() * 1.5**2 == pytest.approx(70, rel=0.01)
    assert grids["pressure"].max() > 0.01
    assert grids["pressure"].min() == 0


def test_grids_may_not_replace_another_file_of_the_run():
    assert "room.toml" in throng.refusal("run", "room.toml", "--grids", "room.toml")
    assert "a.txt" in throng.refusal("run", "room.toml", "--grids", "a.txt", "-o", "a.txt")
    assert "--grids" in throng.refusal("run", "room.toml", "--grids-every", 2)
    assert files_here() == {"room.toml"}


@pytest.mark.parametrize(
    ("name", "people"), [("trade-show", 80_000), ("campsite", 100_000), ("mosque", 25_000)]
)
def test_the_large_scenes_start_with_everyone_and_converge(name, people):
    summary = throng.summary(DENSE / f"{name}.toml", "--duration", 2)
    assert summary["spawned"] == people
    assert summary["pressure"]["capped"] == 0


@pytest.mark.parametrize(("name", "people"), [("building", 2000), ("crossing-120", 6000)])
def test_the_small_scenes_empty(name, people):
    assert throng.summary(DENSE / f"{name}.toml")["exited"] == people


def test_the_plans_are_those_that_their_script_draws():
    shutil.copy(DENSE / "make_plans.py", ".")
    subprocess.run([sys.executable, "make_plans.py"], check=True)
    for name in files_here() - {"room.toml", "make_plans.py"}:
        assert Path(name).read_text() == (DENSE / name).read_text(), name
