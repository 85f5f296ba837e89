"""What `run` reports: its result, its summary, its back end and its progress."""

import os
import pty
import re
import signal
import time
from pathlib import Path

import numpy as np
import pytest
from driver import (
    ENDLESS,
    PATIENCE,
    ROOM,
    emulated,
    files_here,
    read_json,
    read_until,
    throng,
    without_gpu,
    write_scene,
)

BRIEF = ("room.toml", "--duration", 1)


def test_a_room_empties_and_the_result_says_when():
    done = throng("run", "room.toml", "--summary", "summary.json")
    summary = read_json("summary.json")
    counts = [summary[key] for key in ("spawned", "exited", "present", "waiting", "settled")]
    assert counts == [20, 20, 0, 0, 0]
    assert (summary["stuck"], summary["stuck_groups"], summary["interrupted"]) == (0, [], False)
    assert 4 < summary["evacuation_seconds"] == summary["seconds_simulated"] < 60
    assert summary["seconds_simulated"] == pytest.approx(0.04 * summary["steps"])
    assert summary["steps"] < summary["agent_steps"] < 20 * summary["steps"]
    assert summary["step_seconds"] > 0
    assert summary["setup_seconds"] > 0
    assert re.fullmatch("[0-9a-f]{16}", summary["state_hash"])
    assert f"Everyone has left: 20 people in {summary['evacuation_seconds']:.2f} s" in done.stdout


@pytest.mark.parametrize("command", [throng, emulated])
def test_the_evacuation_time_is_the_same_in_batches_as_step_by_step(command):
    batched, single = command.summary("room.toml"), command.summary("room.toml", "-o", "out.txt")
    assert batched["evacuation_seconds"] == single["evacuation_seconds"]
    assert np.loadtxt("out.txt")[-1, 1] == single["steps"] - 1


def test_a_run_that_is_cut_short_says_who_is_left():
    done = throng("run", *BRIEF, "--summary", "summary.json")
    summary = read_json("summary.json")
    assert (summary["steps"], summary["agent_steps"], summary["present"]) == (25, 500, 20)
    assert summary["evacuation_seconds"] is None
    assert "audience: 20 of 20 present" in done.stdout


def test_an_empty_room_is_not_evacuated_while_someone_is_still_to_come():
    Path("people.csv").write_text("x,y,time\n10,3,0\n10,3,500\n")
    crowd = '[[crowd]]\nname = "late"\npeople = "people.csv"\ngoal = "door"\n'
    summary = throng.summary(write_scene(ROOM[: ROOM.index("[[crowd]]")] + crowd))
    assert (summary["exited"], summary["present"], summary["evacuation_seconds"]) == (1, 0, None)


def test_those_who_stay_at_their_goal_are_settled_and_not_stuck():
    summary = throng.summary(write_scene(ENDLESS), "--duration", 90)
    assert (summary["present"], summary["settled"], summary["stuck"]) == (40, 40, 0)


def test_the_seed_decides_the_shot():
    hashes = [throng.summary(*BRIEF, "--seed", seed)["state_hash"] for seed in (0, 0, 2**64 - 1)]
    assert hashes[0] == hashes[1] != hashes[2]


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        (throng, "--backend cpu --threads 1"),
        (throng, "--backend cpu --threads 3 --simd scalar"),
        (emulated, "--backend cuda"),
        (emulated, "--backend cuda --no-graph"),
        (throng, "-o out.txt"),
        (throng, "-o out.txt --fps 7"),
        (throng, "-o out.txt --fps 120"),
        (emulated, "-o out.txt --fps 7"),
    ],
)
def test_neither_back_end_nor_output_rate_changes_the_state(command, flags):
    expected = throng.summary(*BRIEF)["state_hash"]
    assert command.summary(*BRIEF, *flags.split())["state_hash"] == expected


@pytest.mark.parametrize(
    ("command", "flags", "taken"),
    [
        (without_gpu, "", "cpu"),
        (emulated, "", "cuda"),
        (throng, "--backend reference", "reference"),
    ],
)
def test_the_back_end_is_announced_and_recorded(command, flags, taken):
    done = command("run", *BRIEF, *flags.split(), "--summary", "summary.json")
    assert re.fullmatch(rf"back end {taken}: \S.*\n", done.stderr)
    assert read_json("summary.json")["backend"] == taken


@pytest.mark.parametrize("command", ["run", "verify", "bench"])
def test_cuda_without_a_gpu_says_what_is_missing(command):
    missing = re.search("not usable: (.*)", without_gpu("info").stdout)[1]
    done = without_gpu(command, "room.toml", "--backend", "cuda", status=1)
    assert missing in done.stderr
    assert done.stdout == ""


def test_a_terminal_shows_progress_with_rate_and_time_left():
    screen, terminal = pty.openpty()
    with throng.started("run", write_scene(ENDLESS), stderr=terminal):
        os.close(terminal)
        shown = read_until(screen, "agent-steps/s")
    os.close(screen)
    assert re.search(r"\r +\d+%, about .* left: at \d+ s, 40 present, [\d.]+ ", shown)


def test_a_pipe_gets_no_progress():
    with throng.started("run", write_scene(ENDLESS)) as process:
        first = read_until(process.stderr.fileno(), "\n")
        time.sleep(1)  # A terminal would have been redrawn several times by now.
        process.send_signal(signal.SIGINT)
        rest = process.communicate(timeout=PATIENCE)[1]
    assert first.count("\n") == 1
    assert rest == b""


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_keeps_its_frames_and_fails(interrupt):
    flags = ["-o", "out.txt", "--summary", "summary.json"]
    with throng.started("run", write_scene(ENDLESS), *flags) as process:
        while not any(path.stat().st_size > 10_000 for path in Path().glob("*.part")):
            assert process.poll() is None
            time.sleep(0.01)
        assert "out.txt" not in files_here()
        process.send_signal(interrupt)
        result = process.communicate(timeout=PATIENCE)[0]
    summary = read_json("summary.json")
    assert process.returncode == 1
    assert result.startswith(b"Interrupted")
    assert summary["interrupted"]
    assert len(np.loadtxt("out.txt")) == 40 * (summary["steps"] + 1)
    assert files_here() == {"room.toml", "scene.toml", "out.txt", "summary.json"}


def test_the_summary_says_who_is_stuck_and_where():
    scene = write_scene(ROOM.replace('goal = "door"', "heading = [-1, 0]"))
    summary = throng.summary(scene, "--duration", 90)
    groups = summary["stuck_groups"]
    assert summary["stuck"] == sum(len(group["ids"]) for group in groups) >= 10
    assert all(group["x"] < 1.5 for group in groups)
