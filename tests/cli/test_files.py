"""Outputs never cost the user a file."""

import json
import os
import resource
from pathlib import Path

import pytest
from driver import ROOM, files_here, read_json, throng, write_scene

BRIEF = ("run", "room.toml", "--duration", 1)
BOTH = ("-o", "out.txt", "--summary", "summary.json")


@pytest.fixture
def earlier_results_survive():
    Path("out.txt").write_text("earlier")
    Path("summary.json").write_text("earlier")
    yield
    assert Path("out.txt").read_text() == Path("summary.json").read_text() == "earlier"
    assert not list(Path().glob("*.part"))


@pytest.mark.usefixtures("earlier_results_survive")
class TestEarlierResultsSurvive:
    def test_a_bad_scene(self):
        throng.refusal("run", write_scene("format = "), *BOTH)

    def test_a_write_that_fails_halfway(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

        done = throng(*BRIEF, *BOTH, preexec_fn=limit_files, status=1)
        assert 'cannot write "out.txt"' in done.stderr

    def test_a_full_disk_under_another_output(self):
        Path("full.txt").symlink_to("/dev/full")
        assert "No space left" in throng(*BRIEF, *BOTH, "-o", "full.txt", status=1).stderr

    def test_a_full_disk_under_the_summary(self):
        throng(*BRIEF, "-o", "out.txt", "--summary", "/dev/full", status=1)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o out.abc", ".txt"),
        ("-o out", ".txt"),
        ("-o nowhere/out.txt", "No such file"),
        ("-o room.toml/out.txt", "Not a directory"),
        ("--summary nowhere/", "No such file"),
        ("--summary .", "Is a directory"),
        ("-o out.txt -o ./out.txt", "same file"),
        ("-o out.txt --summary out.txt", "same file"),
    ],
)
def test_a_bad_output_is_refused_before_the_scene_is_read(flags, cause):
    message = throng.refusal("run", "unread.toml", *flags.split())
    assert flags.split()[-1] in message
    assert cause in message
    assert files_here() == {"room.toml"}


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize("flags", ["run -o", "run --summary", "bench --json"])
def test_the_scene_is_never_overwritten(link, flags):
    link("room.toml", "alias.txt")
    assert "it is the scene" in throng.refusal(*flags.split(), "alias.txt", "room.toml")
    assert Path("room.toml").read_text() == ROOM


def test_a_file_that_the_scene_reads_is_never_overwritten():
    Path("people.txt").write_text("x,y\n2,2\n")
    scene = write_scene(ROOM + '[[crowd]]\npeople = "people.txt"\ngoal = "door"\n')
    assert "the scene reads it" in throng.refusal("run", scene, "-o", "people.txt")
    assert Path("people.txt").read_text() == "x,y\n2,2\n"


def test_a_link_is_followed_and_kept_even_if_its_file_is_yet_to_be_made():
    Path("shots").mkdir()
    Path("shots/latest.json").symlink_to("take.json")
    throng(*BRIEF, "--summary", "shots/latest.json")
    assert Path("shots/latest.json").is_symlink()
    assert read_json("shots/take.json")["steps"] == 25


def test_a_replaced_file_keeps_its_permissions():
    Path("summary.json").touch(mode=0o600)
    throng(*BRIEF, "--summary", "summary.json")
    assert read_json("summary.json")["steps"] == 25
    assert Path("summary.json").stat().st_mode & 0o777 == 0o600


def test_a_named_pipe_is_written_in_place():
    os.mkfifo("pipe")
    with throng.started(*BRIEF, "--summary", "pipe"):
        assert read_json("pipe")["steps"] == 25
    assert Path("pipe").is_fifo()


def test_a_summary_on_standard_output_has_it_to_itself():
    done = throng(*BRIEF, "--summary", "/dev/stdout")
    assert json.loads(done.stdout)["steps"] == 25
    assert "20 present" in done.stderr


def test_a_summary_on_standard_output_is_appended_where_the_shell_appends():
    Path("log").write_text("earlier\n")
    with Path("log").open("a") as log:
        throng(*BRIEF, "--summary", "/dev/stdout", stdout=log)
    assert Path("log").read_text().startswith("earlier\n{")
