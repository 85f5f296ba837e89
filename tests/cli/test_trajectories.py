"""What a .txt output holds."""

import re
from pathlib import Path

import numpy as np
import pedpy
import pytest
import shapely
from driver import ENDLESS, ROOM, read_until, throng, write_scene


def positions(fps):
    """For two seconds of the room, in which nobody leaves: an array by frame, id and axis."""
    throng("run", "room.toml", "--duration", 2, "--fps", fps, "-o", "out.txt")
    rows = np.loadtxt("out.txt").reshape(-1, 20, 5)
    assert (rows[:, :, 0] == np.arange(20)).all()
    assert (np.arange(len(rows)) == rows[:, :, 1].T).all()
    return rows[:, :, 2:4]


@pytest.mark.parametrize(("flags", "rate"), [([], "25"), (["--fps", "29.97"], "29.97")])
def test_pedpy_loads_the_output_unaided(flags, rate):
    throng("run", "room.toml", "-o", "out.txt", *flags)
    header = f"# framerate: {rate}\n# id frame x/m y/m z/m\n0 0 "
    assert Path("out.txt").read_text().startswith(header)
    paths = pedpy.load_trajectory(trajectory_file=Path("out.txt"))
    assert paths.frame_rate == float(rate)
    assert set(paths.data.id) == set(range(20))
    room = pedpy.WalkableArea(shapely.box(0, 0, 12, 6))
    assert pedpy.is_trajectory_valid(traj_data=paths, walkable_area=room)


@pytest.mark.parametrize("fps", [0.5, 5, 16, 29.97, 60])
def test_frames_lie_on_the_straight_line_between_steps(fps):
    steps = positions(25)
    frames = positions(fps)
    assert (len(steps), len(frames)) == (51, int(2 * fps) + 1)
    times = np.arange(len(frames)) / fps
    expected = np.apply_along_axis(lambda v: np.interp(times, 0.04 * np.arange(51), v), 0, steps)
    assert np.abs(frames - expected).max() < 1.1e-4


@pytest.mark.parametrize(("x", "y"), [(-0.0625, -3.5), (691_234.0007, 5_336_789.25)])
def test_frame_zero_holds_the_start_in_the_scenes_own_coordinates(x, y):
    Path("people.csv").write_text(f"x,y\n{x},{y}\n")
    scene = f"""format = 1
duration = 1.0
[world]
walkable = "{shapely.box(x - 2, y - 2, x + 9, y + 2)}"
[[crowd]]
name = "one"
people = "people.csv"
heading = [1, 0]
"""
    throng("run", write_scene(scene), "-o", "out.txt")
    assert Path("out.txt").read_text().splitlines()[2] == f"0 0 {x:.4f} {y:.4f} 0"


def test_a_frame_of_many_people_is_written_whole():
    field = ROOM.replace("12 0, 12 6, 0 6", "200 0, 200 200, 0 200")
    field = field.replace("6 1, 6 5, 1 5", "199 1, 199 199, 1 199").replace("= 20", "= 30000")
    throng("run", write_scene(field), "--duration", 0.04, "--fps", 1, "-o", "out.txt")
    assert (np.loadtxt("out.txt")[:, 0] == np.arange(30_000)).all()


def test_each_output_gets_every_frame():
    done = throng("run", "-o", "a.txt", "room.toml", "-o", "B.TXT", "--duration", 1)
    assert Path("a.txt").read_bytes() == Path("B.TXT").read_bytes()
    assert "Wrote 26 frames to a.txt.\nWrote 26 frames to B.TXT.\n" in done.stdout


def test_gigabytes_of_output_are_warned_of_before_they_are_written():
    Path("out.txt").symlink_to("/dev/null")
    with throng.started("run", write_scene(ENDLESS), "-o", "out.txt") as process:
        warning = read_until(process.stderr.fileno(), "--fps")
    gigabytes = float(re.search(r'warning: "out.txt" may take about ([\d.]+) GB', warning)[1])
    assert gigabytes == pytest.approx(40 * 1e6 * 25 * 28 / 1e9, rel=0.2)
    assert "warning" not in throng("run", "room.toml", "-o", "out.txt").stderr
