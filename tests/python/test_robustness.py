"""What every model must do with any seed. THRONG_SEEDS=20 tries more of them."""

import os

import numpy as np
import pytest
import shapely
from grounds import frames, two_rooms
from shapely import affinity, box
from throngsim import Activity, Scene, Simulation

SEEDS = range(1, 1 + int(os.environ.get("THRONG_SEEDS", "1")))
pytestmark = [
    pytest.mark.parametrize("seed", SEEDS),
    pytest.mark.parametrize(
        "model", ["natural", "hidac", "aggregate", "orca", "biocrowds", "city"]
    ),
]


@pytest.fixture
def start(model, seed):
    def simulation(world, duration, *walks, seed=seed, **goal_keys):
        """Each walk is a count, where they start, and their goal."""
        scene = Scene.build(
            model=model,
            seed=seed,
            duration=duration,
            world={"walkable": world},
            goal=[{"name": f"{k}", "area": walk[2], **goal_keys} for k, walk in enumerate(walks)],
            crowd=[
                {"count": n, "area": area, "goal": f"{k}"} for k, (n, area, _) in enumerate(walks)
            ],
        )
        return Simulation(scene, backend="cpu", threads=1)

    return simulation


def test_150_leave_through_a_door_of_80_cm(start):
    run = start(two_rooms(0.8), 400, (150, box(0, 0, 10, 10), box(14, 0, 15, 10)))
    run.run()
    assert run.counts.exited == 150


def test_two_rooms_swap_60_each_through_a_door_of_120_cm(start):
    west, east = box(0, 0, 1, 10), box(19, 0, 20, 10)
    run = start(two_rooms(1.2), 400, (60, box(1, 0, 9, 10), east), (60, box(11, 0, 19, 10), west))
    run.run()
    assert run.counts.exited == 120


def test_200_who_share_a_point_come_to_rest(start):
    field = box(0, 0, 30, 30)
    run = start(field, 150, (200, field, shapely.Point(15, 15)), arrive="stay")
    run.step(140 * 25)
    before = run.frame()
    run.run()
    assert (before.activity == Activity.SETTLED).all()
    assert np.hypot(*(run.frame().position - before.position).T).max() < 0.05


def test_a_slit_of_30_cm_is_not_taken_for_a_door(start):
    world = two_rooms(0.3) | box(10, 8.5, 10.2, 10)
    run = start(world, 120, (50, box(2, 2, 8, 8), box(14, 4, 15, 6)))
    for frame in frames(run):
        x, y = frame.position.T
        assert (y[abs(x - 10.1) < 0.1] > 8.5).all()
    assert run.counts.exited == 50


def beside_a_thin_wall(start, **keys):
    """A stream that is alone, and the same with another behind the wall."""
    world = box(0, 0, 30, 2) | box(0, 2.05, 30, 4.05)
    east = (50, box(0, 0, 14, 2), box(29, 0, 30, 2))
    west = (box(12, 2.05, 30, 4.05), box(0, 2.05, 1, 4.05))
    return (start(world, 20, east, (n, *west), **keys) for n in (0, 70))


def test_streams_that_a_wall_of_5_cm_splits_do_not_feel_each_other(start, model, seed):
    if model == "city":
        # Tiles straddle the wall, so only the mean of many runs is the same. Their sd is 0.45 m.
        def progress(run):
            run.step(250)
            return run.frame().position[run.frame().id < 50, 0].mean()

        runs = [[*map(progress, beside_a_thin_wall(start, seed=40 * seed + k))] for k in range(40)]
        alone, both = np.mean(runs, axis=0)
        assert both == pytest.approx(alone, abs=0.3)
        return
    alone, both = beside_a_thin_wall(start)
    for own, mixed in zip(frames(alone, 25), frames(both, 25), strict=False):
        assert np.array_equal(own.position, mixed.position[mixed.id < 50])


def test_a_crowd_uses_the_outer_half_of_a_wide_bend(start):
    world = box(0, 0, 30, 6) | box(24, 0, 30, 26)
    run = start(world, 200, (300, box(0, 0, 20, 6), box(24, 25, 30, 26)))
    from_corner = {}
    for frame in frames(run):
        x, y = (frame.position - (24, 6)).T
        for k in np.flatnonzero((x + y > 0) & (x > 0)):
            from_corner.setdefault(frame.id[k], x[k])
    assert run.counts.exited == 300
    assert np.mean(np.array([*from_corner.values()]) > 3) > 0.1


def test_a_scene_far_from_zero_has_the_same_paths(start):
    ends = []
    for shift in ((0, 0), (500_000, 5_700_000)):
        shapes = (two_rooms(1), box(0, 0, 9, 10), box(19, 0, 20, 10))
        world, area, goal = (affinity.translate(shape, *shift) for shape in shapes)
        run = start(world, 12, (60, area, goal))
        run.run()
        ends.append(run.frame().position - shift)
    assert np.abs(ends[0] - ends[1]).max() < 1e-6
