"""Caches and checkpoints, and what is left of them when a run goes wrong."""

import re
import resource
import signal
from pathlib import Path

import numpy as np
import pytest
from driver import (
    ENDLESS,
    PATIENCE,
    ROOM,
    ROOT,
    Command,
    emulated,
    files_here,
    read_json,
    throng,
    wait_for,
    write_scene,
)

JAM = """\
format = 1
duration = 30
[world]
walkable = '''POLYGON ((0 0, 10 0, 10 4.5, 10.2 4.5, 10.2 0, 15 0, 15 10, 10.2 10, 10.2 5.5,
                        10 5.5, 10 10, 0 10, 0 0))'''
[[goal]]
name = "exit"
area = "POLYGON ((14 0, 15 0, 15 10, 14 10, 14 0))"
[[crowd]]
area = "POLYGON ((0 0, 9 0, 9 10, 0 10, 0 0))"
count = 200
goal = "exit"
"""


def exported(cache, *flags):
    throng("export", cache, "-o", "exported.txt", *flags)
    rows = np.loadtxt("exported.txt")
    Path("exported.txt").unlink()
    return rows


def figures_of(cache):
    """Bytes an agent-frame, slip in centimetres a metre, and turning in degrees a second."""
    return [float(line.split()[0]) for line in Command("cache_report")(cache).stdout.splitlines()]


def assert_holds_the_start_of_the_run(cache, scene):
    rows = exported(cache)
    throng("run", scene, "--duration", rows[-1, 1] / 25, "-o", "again.txt")
    np.testing.assert_allclose(rows, np.loadtxt("again.txt"), atol=0.00061)
    return int(rows[-1, 1]) + 1


@pytest.mark.parametrize("fps", [25, 24, 0.5])
def test_an_export_is_the_text_of_the_run_within_a_millimetre_without_the_scene(fps):
    throng("run", "room.toml", "--fps", fps, "-o", "room.throng", "-o", "direct.txt")
    Path("room.toml").unlink()
    rows, direct = exported("room.throng"), np.loadtxt("direct.txt")
    assert (rows[:, :2] == direct[:, :2]).all()
    assert np.hypot(*(rows - direct)[:, 2:4].T).max() < 0.001
    assert (exported("room.throng", "--frames", "1-2") == rows[np.isin(rows[:, 1], (1, 2))]).all()


def test_the_stadium_is_small_in_the_cache_and_its_people_neither_skate_nor_spin():
    throng("run", ROOT / "scenes/stadium.toml", "--duration", 16, "-o", "stadium.throng")
    size, slip, turning = figures_of("stadium.throng")
    assert 1 < size <= 8
    assert slip < 5
    assert turning < 30


@pytest.mark.parametrize("model", ["natural", "hidac", "aggregate", "orca", "biocrowds"])
def test_nobody_skates_or_spins_in_a_jam(model):
    throng("run", write_scene(JAM), "--model", model, "-o", "jam.throng")
    _, slip, turning = figures_of("jam.throng")
    assert slip < 5
    assert turning < 30


def test_every_back_end_but_the_reference_writes_the_same_bytes():
    throng("run", "room.toml", "--duration", 2, "--backend", "cpu", "-o", "cpu.throng")
    emulated("run", "room.toml", "--duration", 2, "--backend", "cuda", "-o", "cuda.throng")
    assert Path("cpu.throng").read_bytes() == Path("cuda.throng").read_bytes()


@pytest.mark.parametrize("fps", [25, 7])
def test_a_resumed_run_ends_with_the_hash_and_the_cache_of_an_unbroken_one(fps):
    scene = write_scene(JAM)
    whole = throng.summary(scene, "--fps", fps, "-o", "whole.throng")
    flags = ["--fps", fps, "-o", "parts.throng", "--checkpoint", "saved"]
    throng("run", scene, "--duration", 11.3, *flags)
    resumed = throng.summary(scene, "--resume", "saved", *flags)
    for key in ("state_hash", "steps", "exited", "agent_steps"):
        assert resumed[key] == whole[key]
    assert Path("parts.throng").read_bytes() == Path("whole.throng").read_bytes()


def test_a_run_that_was_killed_resumes_from_its_last_checkpoint():
    scene = write_scene(ENDLESS)
    flags = ["-o", "shot.throng", "--checkpoint", "saved", "--checkpoint-every", 3]
    with throng.started("run", scene, *flags):
        wait_for(Path("saved").exists)
    end = exported("shot.throng")[-1, 1] / 25 + 2
    resumed = throng.summary(scene, "--duration", end, "--resume", "saved", "-o", "shot.throng")
    assert resumed["state_hash"] == throng.summary(scene, "--duration", end)["state_hash"]
    assert assert_holds_the_start_of_the_run("shot.throng", scene) == round(end * 25) + 1


def test_a_resumed_run_starts_new_files_where_it_starts_and_replaces_no_others():
    throng("run", "room.toml", "--duration", 2, "--checkpoint", "saved", "-o", "first.txt")
    throng("run", "room.toml", "--duration", 1, "-o", "short.throng")
    throng("run", "room.toml", "--seed", 2, "-o", "other.throng")
    resume = ["run", "room.toml", "--resume", "saved", "-o"]
    before = {name: Path(name).read_bytes() for name in files_here()}
    assert "can add to a cache" in throng.refusal(*resume, "first.txt")
    assert "holds frames 0 to 25, and the run goes on from frame 50" in throng.refusal(
        *resume, "short.throng"
    )
    assert "another scene or seed" in throng.refusal(*resume, "other.throng")
    assert before == {name: Path(name).read_bytes() for name in files_here()}
    throng(*resume, "rest.throng")
    assert exported("rest.throng")[0, 1] == 50


def test_a_resumed_run_is_not_joined_to_another_take_and_does_not_shorten_its_own():
    throng("run", "room.toml", "-o", "shot.throng")
    whole = Path("shot.throng").read_bytes()
    other = write_scene(ROOM.replace("1 1, 6 1, 6 5, 1 5, 1 1", "2 1, 7 1, 7 5, 2 5, 2 1"))
    throng("run", other, "--duration", 2, "--checkpoint", "saved")
    assert "another take" in throng.refusal("run", other, "--resume", "saved", "-o", "shot.throng")
    throng("run", "room.toml", "--duration", 2, "--checkpoint", "saved")
    resume = ["run", "room.toml", "--resume", "saved", "-o", "shot.throng", "--duration"]
    assert "the duration is only 1 s" in throng.refusal(*resume, 1)
    assert "25 steps took" in throng(*resume, 3).stdout
    assert Path("shot.throng").read_bytes() == whole


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_the_same_command_resumes_a_run_again_and_again(how):
    scene = write_scene(ENDLESS)
    flags = ["-o", "shot.throng", "--checkpoint", "saved", "--checkpoint-every", 3]
    throng("run", scene, "--duration", 1, *flags)
    for _ in range(3):
        size = Path("shot.throng").stat().st_size
        with throng.started("run", scene, "--resume", "saved", *flags) as process:
            wait_for(lambda size=size: Path("shot.throng").stat().st_size > size + 30_000)
            process.send_signal(how)
            process.wait(PATIENCE)
    assert not list(Path().glob("*partial*"))
    assert_holds_the_start_of_the_run("shot.throng", scene)


@pytest.mark.parametrize("has_earlier", [False, True])
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_run_that_is_stopped_keeps_every_frame_and_every_earlier_file(how, has_earlier):
    scene = write_scene(ENDLESS)
    kept = Path("shot.partial-1.throng" if has_earlier else "shot.throng")
    if has_earlier:
        Path("shot.throng").write_text("earlier")
        Path("paths.txt").write_text("earlier")
    flags = ["-o", "shot.throng", "-o", "paths.txt", "--summary", "summary.json"]
    with throng.started("run", scene, *flags) as process:
        wait_for(lambda: kept.exists() and kept.stat().st_size > 20_000)
        process.send_signal(how)
        said = process.communicate(timeout=PATIENCE)[0].decode()
    frames = assert_holds_the_start_of_the_run(kept, scene)
    if how == signal.SIGINT:
        assert frames == read_json("summary.json")["steps"] + 1
        assert kept.name in said
    else:
        assert "cut short" in throng("export", kept, "-o", "x.txt").stderr
    if has_earlier:
        assert Path("shot.throng").read_text() == Path("paths.txt").read_text() == "earlier"


@pytest.mark.parametrize("has_earlier", [False, True])
def test_a_full_disk_keeps_every_whole_frame_and_every_earlier_file(has_earlier):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))

    scene = write_scene(ENDLESS)
    if has_earlier:
        Path("shot.throng").write_text("earlier")
    said = throng("run", scene, "-o", "shot.throng", status=1, preexec_fn=limit_files).stderr
    assert 'cannot write "shot.throng"' in said
    frames, kept = re.search(r"kept (\d+) frames in (.*)", said).groups()
    assert assert_holds_the_start_of_the_run(kept, scene) == int(frames) > 20
    assert not has_earlier or Path("shot.throng").read_text() == "earlier"


@pytest.mark.parametrize(
    "command",
    [("export", "-o", "out.txt"), ("render", "-o", "f_#.png", "--size", "64x64", "--frames", "30")],
)
def test_a_bad_cache_gets_a_clear_error_and_costs_no_earlier_file(command):
    throng("run", "room.toml", "--duration", 1.2, "-o", "good.throng")
    good = Path("good.throng").read_bytes()
    Path("out.txt").write_text("earlier")
    for content, cause in [
        (b"", "the cache is truncated"),
        (good[:-100], "the cache is truncated"),
        (good[:-40] + bytes(4) + good[-36:], "the cache is damaged in frame 30"),
        (good + b"more", "the cache is damaged at byte"),
        (b"format = 1\n" * 9, "this is not a cache"),
    ]:
        Path("bad.throng").write_bytes(content)
        assert f"bad.throng: {cause}" in throng.refusal(command[0], "bad.throng", *command[1:])
    assert Path("out.txt").read_text() == "earlier"
    assert "cannot read it" in throng.refusal(command[0], "missing.throng", *command[1:])


def test_files_of_the_wrong_kind_are_named():
    throng("run", "room.toml", "--duration", 1, "-o", "a.throng", "--checkpoint", "saved")
    assert "not a checkpoint" in throng.refusal("run", "room.toml", "--resume", "a.throng")
    assert "it is the cache" in throng.refusal("export", "a.throng", "-o", "a.throng")
    assert "only 0 to 25" in throng.refusal("export", "a.throng", "-o", "a.txt", "--frames", 26)
    assert "this is a cache" in throng.refusal("run", "a.throng")
    Path("saved").write_bytes(Path("saved").read_bytes()[:-1])
    assert "checkpoint is truncated" in throng.refusal("run", "room.toml", "--resume", "saved")


def test_a_resumed_run_takes_over_the_frames_of_a_cache_of_format_1():
    samples = ROOT / "tests/samples"
    Path("a.throng").write_bytes((samples / "yard-1.throng").read_bytes())
    flags = ["--resume", samples / "yard-1.checkpoint", "-o", "a.throng", "--fps", 10]
    throng("run", samples / "yard.toml", *flags)
    assert Path("a.throng").read_bytes()[8] == 2
    for cache, table in [("a.throng", "new.csv"), (samples / "yard-1.throng", "old.csv")]:
        throng("export", cache, "--frames", "0-19", "-o", table)
    # Attributes come after the columns that the old cache has.
    new, old = (Path(table).read_text().splitlines() for table in ["new.csv", "old.csv"])
    width = len(old[0].split(","))
    assert [row.split(",")[:width] for row in new] == [row.split(",") for row in old]
