"""`orca` beside RVO2: one step of each from the same state, for states met in real runs."""

import io

import numpy as np
import pyrvo
import pytest
import shapely
from driver import Command, write_scene

STEP, RANGE, NEIGHBOURS, HORIZON, WALL_HORIZON, RADIUS, MAX_SPEED = 0.04, 2.9, 10, 2, 1.2, 0.2, 2
SETTINGS = (
    f"orca = {{ range = {RANGE}, neighbours = {NEIGHBOURS}, horizon = {HORIZON}, "
    f"wall_horizon = {WALL_HORIZON}, max_speed = {MAX_SPEED} }}"
)
WORLDS = {
    "open": shapely.box(-40, -40, 40, 40),
    "room": shapely.Polygon([(-7, -5), (6, -6), (8, 0), (5, 6), (-6, 5)]),
    "pillar": shapely.box(-8, -6, 8, 6) - shapely.Polygon([(-2, -1), (1, -2), (2, 1), (-1, 1.5)]),
    "recess": shapely.Polygon([(-7, -5), (7, -5), (7, 0), (0, 0), (0, 5), (-7, 5)]),
}


def scene(world):
    text = f'format = 1\nduration = 8\nmodel = "orca"\n[world]\nwalkable = "{world.wkt}"\n'
    for heading in ("1, 0.2", "-1, 0.3", "0.2, -1"):
        text += f'[[crowd]]\narea = "{shapely.box(-8, -6, 8, 6).wkt}"\ncount = 25\n'
        text += f"heading = [{heading}]\n{SETTINGS}\n"
    return write_scene(text)


def pair(vector):
    return np.array(vector if isinstance(vector, tuple) else vector.to_tuple())


def rvo2_step(world, state):
    peer = pyrvo.RVOSimulator(STEP, RANGE, NEIGHBOURS, HORIZON, WALL_HORIZON, RADIUS, MAX_SPEED)
    outline = shapely.orient_polygons(world, exterior_cw=True)
    for ring in (outline.exterior, *outline.interiors):
        peer.add_obstacle(ring.coords[:-1])
    peer.process_obstacles()
    for row in state:
        agent = peer.add_agent(tuple(row[1:3]))
        peer.set_agent_velocity(agent, tuple(row[3:5]))
        peer.set_agent_pref_velocity(agent, tuple(row[5:7] * row[7]))
    peer.do_step()
    return peer


def is_feasible(peer, agent):
    velocity = pair(peer.get_agent_velocity(agent))
    for k in range(peer.get_agent_num_orca_lines(agent)):
        direction, point = map(pair, peer.get_agent_orca_line(agent, k))
        offset = point - velocity
        if direction[0] * offset[1] - direction[1] * offset[0] > 1e-5:
            return False
    return True


def sees_all_neighbours(world, places, agent):
    """RVO2 looks through walls, and Throng does not."""
    near = places[np.hypot(*(places - places[agent]).T) < RANGE]
    return world.covers(shapely.MultiLineString([[places[agent], other] for other in near]))


@pytest.mark.parametrize("name", WORLDS)
def test_velocities_are_those_of_rvo2_within_a_millimetre_a_second(name):
    world = WORLDS[name]
    rows = np.loadtxt(io.StringIO(Command("steer_probe")(scene(world), 4).stdout))
    errors, evasions, by_walls = [], 0, 0
    for step in np.unique(rows[:, 0]):
        state = rows[rows[:, 0] == step]
        peer = rvo2_step(world, state)
        for agent, row in enumerate(state):
            # After a second without progress, Throng prefers another velocity.
            if row[8] > 1 or not is_feasible(peer, agent):
                continue
            if sees_all_neighbours(world, state[:, 1:3], agent):
                errors.append(np.hypot(*(row[9:11] - pair(peer.get_agent_velocity(agent)))))
                evasions += np.hypot(*(row[9:11] - row[5:7] * row[7])) > 0.05
                by_walls += world.boundary.distance(shapely.Point(row[1:3])) < 1
    assert evasions > 400
    assert by_walls > 200 or name == "open"
    assert max(errors) < 1e-3, f"{sum(error >= 1e-3 for error in errors)} of {len(errors)}"
