"""The package, as the build leaves it in build/python."""

import gc
import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
import shapely
import throngsim
from grounds import BUILD, ROOT


def python(*arguments, package="python"):
    environment = {**os.environ, "PYTHONPATH": str(BUILD / package)}
    line = [sys.executable, *arguments]
    return subprocess.run(
        line, env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def hall(count=30, side=20, **keys):
    return throngsim.Scene.build(
        duration=60,
        world={"walkable": shapely.box(0, 0, side, side)},
        crowd=[
            {"name": "é\n", "count": np.int64(count), "heading": np.array([1, 0]), "radius": None}
        ],
        **keys,
    )


def test_both_examples_tell_the_same_story():
    in_python = python(ROOT / "examples/embed.py").splitlines()
    frames = len(throngsim.Cache("hall.throng"))
    assert in_python[0] == "61 people wait at the gate"
    assert in_python[1].startswith("61 have left after ")
    assert subprocess.check_output(BUILD / "embed", text=True).splitlines() == in_python[:2]
    assert len(throngsim.Cache("hall.throng")) == frames


def test_a_run_has_the_hash_and_the_frames_of_the_command_that_it_carries():
    scene = ROOT / "scenes/march.toml"
    flags = ["--duration", "2", "--seed", "5", "-o", "a.throng", "--summary", "a.json"]
    python("-m", "throngsim", "run", scene, *flags)
    run = throngsim.Simulation(throngsim.Scene.load(scene, duration=2, seed=5))
    run.step(20)
    run.save("half")
    run = throngsim.Simulation(run.scene, resume="half")
    run.run()
    assert run.state_hash() in Path("a.json").read_text()
    cache, now = throngsim.Cache("a.throng"), run.frame()
    assert (len(cache), cache.fps, cache.info.crowds[0].ids) == (51, 25, range(96))
    assert np.array_equal(cache.frame(50).id, now.id)
    assert np.abs(cache.frame(50).position - now.position).max() < 0.001
    assert (now.activity[:96] == throngsim.Activity.WALKING).all()


def test_attributes_are_arrays_by_name():
    cache = throngsim.Cache(ROOT / "tests/samples/yard-2.throng")
    assert cache.info.attributes[0] == throngsim.Attribute("effort", "J/kg", 0.01)
    for frame in cache:
        assert [*frame.attributes] == ["effort", "team", "phase"]
        assert np.allclose(frame.attributes["effort"], 0.37 * frame.id - 1.5 * frame.time)
        assert np.array_equal(frame.attributes["team"], (frame.id + int(frame.time)) % 3 * 5)
    Path("edits.toml").write_text("format = 1\n[[edit]]\nhide = true")
    nobody = throngsim.Cache(ROOT / "tests/samples/yard-2.throng", edits="edits.toml").frame(3)
    assert nobody.attributes["team"].shape == (0,)
    run = throngsim.Simulation(hall())
    assert [*run.frame().attributes] == [attribute.name for attribute in run.scene.info.attributes]


def test_dlpack_views_share_the_runs_memory_and_keep_it_alive():
    run = throngsim.Simulation(hall(), backend="cpu")
    views = run.instances()
    position, activity = np.from_dlpack(views.position), np.from_dlpack(views.activity)
    run.step(30)
    run.instances()
    frame, origin = run.frame(), run.scene.info.origin
    del run, views
    gc.collect()
    assert np.allclose(position + origin, frame.position)
    assert np.array_equal(activity, frame.activity)


def test_dlpack_copies_when_asked_and_ignores_a_stream_on_the_host():
    run = throngsim.Simulation(hall(), backend="cpu")
    view = run.instances().position
    before = np.from_dlpack(view).copy()
    copy = np.from_dlpack(view, copy=True)
    run.step(30)
    assert not np.array_equal(np.from_dlpack(run.instances().position), before)
    assert np.array_equal(copy, before)
    assert "dltensor" in repr(view.__dlpack__(stream=-1))
    with pytest.raises(BufferError):
        view.__dlpack__(dl_device=(2, 0))


def test_on_cuda_dlpack_keeps_to_the_array_api_standard(monkeypatch):
    monkeypatch.setenv("THRONG_STANDIN_DEVICES", "2")
    flags = ["-q", "--noconftest", "-p", "no:cacheprovider"]
    python("-m", "pytest", *flags, ROOT / "tests/python/on_standin.py", package="python-emulated")


def test_other_threads_go_on_within_one_call_that_steps():
    run = throngsim.Simulation(hall(60_000, 200), threads=1)
    ticks, call = [], []
    worker = threading.Thread(
        target=lambda: call.extend([time.monotonic(), run.step(16), time.monotonic()])
    )
    worker.start()
    while worker.is_alive():
        ticks.append(time.monotonic())
        time.sleep(0.001)
    start, _, end = call
    assert any(abs(tick - (start + end) / 2) < (end - start) / 3 for tick in ticks)


def test_bad_input_names_its_cause_and_harms_nothing():
    with pytest.raises(throngsim.InputError, match="seed"):
        hall(sead=1)
    with pytest.raises(ValueError, match=r"missing\.throng"):
        throngsim.Cache("missing.throng")
    run = throngsim.Simulation(hall())
    before = run.state_hash()
    for call, cause in [
        (lambda: run.steer([0, 1], [[1, 0]] * 3), "2 ids and 3 velocities"),
        (lambda: run.steer([0.5], [1, 0]), "whole numbers"),
        (lambda: run.steer(30, [1, 0]), "nobody has the id 30"),
        (lambda: run.add("é\n", [1, 2, 3]), "shape"),
        (lambda: run.add("é\n", [1, 2]), "reserve"),
        (lambda: run.open_door("gate"), "gate"),
    ]:
        with pytest.raises(throngsim.InputError, match=cause):
            call()
    assert run.state_hash() == before


def test_a_recording_that_is_broken_off_leaves_an_earlier_one():
    run = throngsim.Simulation(hall())
    with run.record("a.throng"):
        run.step(3)
    with pytest.raises(KeyError), run.record("a.throng"):
        raise KeyError
    assert throngsim.Cache("a.throng").numbers == range(4)


def test_no_writer_replaces_a_file_of_the_scene_or_a_cache_that_is_being_recorded():
    plan, text = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))", "format = 1\nduration = 1\n"
    text += '[world]\nfile = "plan.wkt"\n[[crowd]]\ncount = 3\nheading = [1, 0]\n'
    Path("plan.wkt").write_text(plan)
    Path("scene.toml").write_text(text)
    Path("link.throng").symlink_to("scene.toml")
    run = throngsim.Simulation(throngsim.Scene.load("scene.toml"))
    Path("elsewhere").mkdir()
    os.chdir("elsewhere")
    for name in ("../plan.wkt", "../scene.toml"):
        with pytest.raises(throngsim.InputError, match="the scene reads it"):
            run.save(name)
    with pytest.raises(throngsim.InputError, match="scene reads it"), run.record("../link.throng"):
        pass
    with run.record("a.throng"):
        with pytest.raises(throngsim.InputError, match="same file"):
            run.save("./a.throng")
        with pytest.raises(throngsim.InputError, match="same file"), run.record("a.throng"):
            pass
        run.step(2)
    assert len(throngsim.Cache("a.throng")) == 3
    assert (Path("../plan.wkt").read_text(), Path("../link.throng").read_text()) == (plan, text)
