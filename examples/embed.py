"""Runs a scene inside a program: works a door, adds and steers a person, and records a cache."""

import numpy as np
import throngsim

scene = throngsim.Scene.build(
    duration=90,
    world={"walkable": "POLYGON ((0 0, 14 0, 14 4, 18 4, 18 6, 14 6, 14 10, 0 10, 0 0))"},
    goal=[{"name": "street", "area": "POLYGON ((17 4, 18 4, 18 6, 17 6, 17 4))"}],
    door=[{"name": "gate", "line": [(14.5, 4), (14.5, 6)]}],
    crowd=[
        {"area": "POLYGON ((3 1, 9 1, 9 9, 3 9, 3 1))", "count": 60, "goal": "street"},
        {"name": "staff", "reserve": 1, "goal": "street"},
    ],
)
run = throngsim.Simulation(scene)
with run.record("hall.throng"):
    run.shut_door("gate")
    steward = run.add("staff", (1, 1))
    run.steer(steward, (0, 0.8))
    while run.time < 10:
        run.step()
    print(f"{run.counts.present} people wait at the gate")

    run.open_door("gate")
    run.release(steward)
    run.run()
print(f"{run.counts.exited} have left after {run.time:g} s")

speeds = [np.hypot(*frame.velocity.T) for frame in throngsim.Cache("hall.throng")]
print(f"their mean speed was {np.concatenate(speeds).mean():.2f} m/s")
