"""Attributes on their way from a cache to the exports. test_usd.py has the primvars."""

import csv
import shutil
import sqlite3
from pathlib import Path

import numpy as np
import pedpy
import pytest
from driver import throng
from gltf_rules import Gltf
from shots import ATTRIBUTED, UNITS, attributes_of

SAMPLES = ATTRIBUTED.parent


def table(source, *flags):
    """The time, the id and the attributes of each row."""
    throng("export", source, "-o", "a.csv", *flags)
    with Path("a.csv").open(newline="") as file:
        names, *rows = csv.reader(file)
    assert names[11:] == ["phase", "activity", "state", "effort", "team", "phase_"]
    return [(float(row[1]), int(row[2]), [*map(float, row[14:])]) for row in rows]


@pytest.mark.parametrize(
    "flags", [[], ["--fps", 24], ["--region", "1004,2000,1012,2004"], ["--unit", "cm"]]
)
def test_they_are_the_last_columns_of_the_csv(flags):
    rows = table(ATTRIBUTED, *flags)
    assert len(rows) > 30
    for time, person, values in rows:
        assert values == pytest.approx(attributes_of(person, time), abs=1e-4)


def test_they_stay_with_their_owners_through_edits_and_another_cache():
    Path("edits.toml").write_text(
        "format = 1\n[[edit]]\nids = [0, 5]\nhide = true\n"
        "[[edit]]\nids = [[2, 4], 11]\nspeed = 0.5\n[[edit]]\nids = [7]\nmove = [0, 0.1]\n"
    )
    throng("export", ATTRIBUTED, "--edits", "edits.toml", "-o", "edited.throng")
    rows = table("edited.throng")
    assert {person for _, person, _ in rows} == set(range(14)) - {0, 5}
    for time, person, values in rows:
        shown = time / 2 if person in (2, 3, 4, 11) else min(time, 4)
        wanted = attributes_of(person, shown)
        assert values[:2] == pytest.approx(wanted[:2], abs=1e-4)
        assert values[2] == pytest.approx(wanted[2], abs=0.126)


def test_sqlite_has_them_beside_the_trajectories_and_gltf_stays_valid():
    throng("export", ATTRIBUTED, "-o", "a.sqlite", "-o", "a.glb")
    database = sqlite3.connect("a.sqlite")
    described = database.execute("SELECT name, unit, resolution FROM attributes").fetchall()
    assert described == [*zip(UNITS, UNITS.values(), (0.01, 1, 0.25), strict=True)]
    rows = database.execute(
        "SELECT id, frame, effort, team, phase FROM trajectory_data NATURAL JOIN attribute_data"
    ).fetchall()
    assert np.allclose([row[2:] for row in rows], [attributes_of(r[0], r[1] / 5) for r in rows])
    loaded = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=Path("a.sqlite"))
    assert len(loaded.data) == len(rows)
    Gltf("a.glb").check()


def test_a_resumed_run_does_not_drop_those_of_the_cache_that_it_continues():
    shutil.copy(ATTRIBUTED, "a.throng")
    flags = ["--resume", SAMPLES / "yard-1.checkpoint", "-o", "a.throng", "--fps", 5]
    refusal = throng("run", SAMPLES / "yard.toml", *flags, status=2).stderr
    assert "its attribute effort would be lost" in refusal
    assert Path("a.throng").read_bytes() == ATTRIBUTED.read_bytes()
