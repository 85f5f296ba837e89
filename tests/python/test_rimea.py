"""The default model against RiMEA's cases on one floor, and against measured doors.

With -s these print the figures of docs/validation.md.
"""

import tomllib

import numpy as np
import pytest
import shapely
from grounds import ROOT, frames, two_rooms
from shapely import box
from throngsim import Scene, Simulation


def case(number):
    """The keys of its scene."""
    (file,) = (ROOT / "scenes/rimea").glob(f"{number:02}-*.toml")
    return tomllib.loads(file.read_text())


def start(keys):
    return Simulation(Scene.build(**keys), backend="cpu", threads=1)


def departures(keys):
    """By id: when and where each was last seen, for a run that everyone leaves."""
    last = np.zeros((Scene.build(**keys).info.people, 3))
    for frame in frames(start(keys)):
        last[frame.id] = np.column_stack([np.full(len(frame), frame.time), frame.position])
    assert last[:, 0].max() < keys["duration"] - 1
    return last


def time_to_empty(keys):
    return departures(keys)[:, 0].max()


def test_1_a_walker_keeps_their_speed():
    assert 26 < time_to_empty(case(1)) < 34


def test_4_speed_falls_with_density_and_flow_has_a_peak():
    """Over 15 s, after the 10 s of settling."""
    keys, speeds = {**case(4), "duration": 25}, {}
    for density in (0.5, 1, 2, 3, 4, 5):
        keys["crowd"][0]["count"] = int(10_000 * density)
        probed = np.concatenate(
            [
                np.column_stack([f.position[:, 1], f.velocity[:, 0]])[
                    abs(f.position[:, 0] - 500) < 5
                ]
                for f in frames(start(keys), 25)
                if f.time >= 10
            ]
        )
        speeds[density] = float(probed[:, 1].mean())
        assert np.mean(abs(probed[:, 0] - 5) < 2.5) == pytest.approx(0.5, abs=0.12), density
    print({density: round(speed, 2) for density, speed in speeds.items()})
    assert [*speeds.values()] == sorted(speeds.values(), reverse=True)
    assert max(speeds, key=lambda density: density * speeds[density]) in (2, 3)
    assert speeds[4] > 0.2


def test_5_each_sets_off_at_a_time_of_their_own():
    starts = {}
    for frame in frames(start(case(5))):
        speeds = np.hypot(*frame.velocity.T)
        assert frame.time >= 10 or speeds.max() < 0.1
        for k in np.flatnonzero((frame.state == 1) & (speeds > 0.5)):
            starts.setdefault(frame.id[k], frame.time)
    assert len(set(starts.values())) >= 9
    assert len(starts) == 10
    assert 10 <= min(starts.values()) < 50 < max(starts.values()) < 103


def test_6_everyone_gets_round_the_corner_within_the_walls():
    ground = shapely.union_all(shapely.get_parts(shapely.from_wkt(case(6)["world"]["walkable"])))
    clear = ground.buffer(-0.15)
    assert all(
        shapely.contains_xy(clear, *frame.position.T).all() for frame in frames(start(case(6)), 1)
    )
    assert len(departures(case(6))) == 20


def test_7_speeds_have_the_prescribed_distribution():
    speeds = np.hypot(*[*frames(start(case(7)))][-1].velocity.T)
    assert (speeds.mean(), speeds.std()) == pytest.approx((1.34, 0.26), abs=0.08)


def test_9_half_the_exits_take_twice_the_time():
    keys = case(9)
    four = time_to_empty(keys)
    keys["crowd"][0]["goal"] = ["south 1", "south 2"]
    print(four, two := time_to_empty(keys))
    assert two / four == pytest.approx(2, abs=0.2)


def test_10_everyone_takes_the_exit_of_their_room():
    keys = case(10)
    assigned = [crowd["goal"] == "second" for crowd in keys["crowd"] for _ in range(crowd["count"])]
    assert (departures(keys)[:, 1] > 17).tolist() == assigned
    assert (len(assigned), sum(assigned)) == (23, 8)


def test_11_most_take_the_nearer_exit_and_some_the_other():
    print(far := np.mean(departures(case(11))[:, 1] > 25))
    assert 0.05 < far < 0.5


def test_12_there_is_a_queue_before_the_first_bottleneck_only():
    def queue(frame, door):
        x = frame.position[:, 0]
        return int(((x > door - 5) & (x < door) & (np.hypot(*frame.velocity.T) < 0.4)).sum())

    print(
        longest := np.max(
            [(queue(frame, 10), queue(frame, 25)) for frame in frames(start(case(12)))], axis=0
        )
    )
    assert longest[0] > 80
    assert longest[1] < 12


def through(door, length=0.2, beyond=4, **keys):
    """When each of 150 leaves, in order."""
    goal = {"name": "out", "area": box(10 + length + beyond, 0, 10.5 + length + beyond, 10)}
    crowd = {"count": 150, "area": box(0, 0, 10, 10), "goal": "out"}
    world = {"walkable": two_rooms(door, length)}
    return np.sort(
        departures({"duration": 300, "world": world, "goal": [goal], "crowd": [crowd], **keys})[
            :, 0
        ]
    )


def mean_time(*arguments, **keys):
    return np.mean([through(*arguments, seed=seed, **keys)[-1] for seed in range(1, 6)])


def test_12a_and_12b_a_further_goal_and_a_longer_bottleneck_take_longer():
    print(times := [mean_time(1, beyond=0), mean_time(1, beyond=9), mean_time(1, 5, beyond=0)])
    assert times[0] < min(times[1:])


# The least and the most of Kretz, Seyfried, Nagai and Müller. Only Nagai has the last two widths,
# so there it is his figure, give or take a tenth.
@pytest.mark.parametrize(
    ("width", "least", "most"),
    [(0.8, 1.29, 1.74), (1, 1.71, 2.02), (1.2, 2.03, 2.75), (1.6, 2.93, 3.58), (2, 3.49, 4.26)],
)
def test_12d_flow_through_a_door_lies_within_the_measured_tables(width, least, most):
    times = np.array([through(width, seed=seed) for seed in range(1, 6)])
    print(flow := np.mean(110 / (times[:, 130] - times[:, 20])))
    assert least <= flow <= most


def test_15_a_corner_takes_longer_than_the_short_straight_and_less_than_the_long():
    print(times := departures(case(15))[:, 0].reshape(3, 500).max(axis=1))
    assert times[0] < times[1] < times[2]


# People a metre, and the 10th and 90th percentile of measured speeds.
@pytest.mark.parametrize(
    ("density", "least", "most"),
    [(0.5, 0.71, 1.39), (0.9, 0.45, 1.1), (1.3, 0.19, 0.61), (1.7, 0.07, 0.38), (2.1, 0.03, 0.27)],
)
def test_16_a_single_file_walks_at_measured_speeds(density, least, most):
    keys = case(16)
    keys["crowd"][0]["count"] = round(200 * density)
    probed = [
        f.velocity[abs(f.position[:, 0] - 90) < 25, 0]
        for f in frames(start(keys), 25)
        if f.time >= 15
    ]
    print(speed := np.concatenate(probed).mean())
    assert least <= speed <= most


def test_half_the_time_step_changes_an_evacuation_by_under_five_percent():
    print(times := [mean_time(1.2, time_step=step) for step in (0.04, 0.02)])
    assert times[1] == pytest.approx(times[0], rel=0.05)
