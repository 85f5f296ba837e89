"""Help, bad usage, bad scenes, `check` and `info`."""

import re
from pathlib import Path

import pytest
from driver import ROOM, ROOT, emulated, throng, without_gpu, write_scene

COMMANDS = ["run", "view", "render", "export", "init", "check", "verify", "bench", "info"]


def test_help_lists_every_command():
    done = throng("--help")
    assert re.findall(r"^  ([a-z]+) ", done.stdout, re.MULTILINE) == COMMANDS
    assert done.stderr == ""


def test_the_manual_names_every_flag():
    manual = "".join((ROOT / "docs" / page).read_text() for page in ("command.md", "viewer.md"))
    helps = "".join(throng(command, "--help").stdout for command in COMMANDS)
    flags = set(re.findall(r"--[a-z-]+", helps))
    assert "--fps" in flags
    assert {flag for flag in flags if flag not in manual} == set()


def test_version_is_one_line():
    assert re.fullmatch(r"throng \d+\.\d+\.\d+\n", throng("--version").stdout)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("", "run, view"),
        ("walk room.toml", '"walk"'),
        ("run", "SCENE"),
        ("run room.toml other.toml", "other.toml"),
        ("run room.toml -o a.txt b.txt", "b.txt"),
        ("run room.toml --fast", "--fast"),
        ("run room.toml --fps", "--fps"),
        ("run room.toml --backend gpu", "auto|cuda|cpu|reference"),
        ("run room.toml --backend cpu --simd mmx", "mmx"),
        ("run room.toml --model boids", "boids"),
        ("verify room.toml --backend reference", "auto|cuda"),
        ("bench room.toml --people 100", "--people"),
    ],
)
def test_bad_usage_says_what_is_wrong(arguments, named):
    assert named in throng.refusal(*arguments.split())


@pytest.mark.parametrize("value", ["nan", "inf", "-1", "0", "1e30", "9" * 30, "2x", "1,5"])
@pytest.mark.parametrize(
    "arguments",
    [
        "run room.toml --fps",
        "run room.toml --duration",
        "run room.toml --threads",
        "bench --people",
        "bench --steps",
    ],
)
def test_a_bad_number_is_refused_with_its_flag(arguments, value):
    assert arguments.split()[-1] in throng.refusal(*arguments.split(), value)


@pytest.mark.parametrize("value", ["-1", "1.5", str(2**64), ""])
def test_a_seed_is_a_whole_number_of_64_bits(value):
    assert "--seed" in throng.refusal("run", "room.toml", "--seed", value)


@pytest.mark.parametrize("command", ["run", "check", "verify", "bench"])
@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ("count = 20", "count = = 20", ""),
        ("count = 20", "cuont = 20", "count"),
        ("count = 20", "count = 20000", "audience"),
        ("duration = 60.0", "duration = nan", "duration"),
        ("11 2, 12 2, 12 4, 11 4, 11 2", "21 2, 22 2, 22 4, 21 4, 21 2", "outside"),
    ],
)
def test_a_bad_scene_is_refused_with_file_line_and_cause(command, good, bad, cause):
    line = ROOM[: ROOM.index(good)].count("\n") + 1
    message = throng.refusal(command, write_scene(ROOM.replace(good, bad)))
    assert f"scene.toml:{line}:" in message
    assert cause in message


def test_a_missing_scene_is_named():
    assert "nowhere.toml" in throng.refusal("run", "nowhere.toml")


def test_check_says_what_the_scene_holds():
    done = throng("check", "room.toml")
    for fact in ["12.0 x 6.0 m", "72 m²", "60 s", "door", "audience: 20 people (ids 0 to 19)"]:
        assert fact in done.stdout
    assert done.stderr == ""


def test_info_says_what_can_be_used():
    text = without_gpu("info").stdout
    assert re.search(r"^cuda +not usable: \w", text, re.MULTILINE)
    assert re.search(r"^cpu +usable: \d+ thread.*scalar$", text, re.MULTILINE)
    assert re.search(r"^cuda +usable: \w", emulated("info").stdout, re.MULTILINE)


def test_a_result_that_cannot_be_printed_is_a_failure():
    with Path("/dev/full").open("w") as full:
        assert "standard output" in throng("info", stdout=full, status=1).stderr
