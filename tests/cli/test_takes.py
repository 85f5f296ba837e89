"""Edits, recorded trajectories and the user's own character."""

import lzma
import random
from pathlib import Path

import pytest
from driver import ROOM, throng, write_scene
from pictures import picture, showing
from shots import places, shared, street


def edits(text):
    Path("edits.toml").write_text("format = 1\n" + text.replace(";", "\n"))
    return "--edits", "edits.toml"


def still(subject, *flags):
    throng("render", subject, "-o", "still.png", "--size", "480x270", *flags)
    return picture("still.png")


def test_edits_hide_move_and_retime_only_those_chosen_and_leave_the_cache_alone():
    before, cache = places(street()), Path("shot.throng").read_bytes()
    flags = edits(
        "[[edit]];ids = [[1, 3]];hide = true;[[edit]];ids = [4];move = [0.5, -2];"
        "[[edit]];ids = [5];delay = 2;[[edit]];crowd = 'first';speed = 0.5"
    )
    after = places("shot.throng", *flags)
    assert not {1, 2, 3} & {k for frame in after.values() for k in frame}
    assert after[12][4] - before[12][4] == pytest.approx([0.5, -2, 0], abs=1e-3)
    assert after[22][5] == pytest.approx(before[12][5])
    assert after[8][max(before[0])] == pytest.approx(before[4][max(before[0])])
    assert max(after) == 2 * max(before)
    assert after[12][6] == pytest.approx(before[12][6])
    assert Path("shot.throng").read_bytes() == cache


def test_a_region_chooses_those_who_are_in_it_at_a_time():
    before = places(street())[20]
    flags = edits("[[edit]];region = 'POLYGON ((0 0, 8 0, 8 3, 0 3, 0 0))';at = 4;hide = true")
    assert places("shot.throng", *flags)[20].keys() == {k for k in before if before[k][1] > 3}


def test_a_colour_reaches_the_picture_and_stays_with_an_exported_cache():
    flags = edits("[[edit]];ids = [[0, 9]];colour = '#ff00ff'")
    assert showing(still(street(), "--frames", 12), "rb", "g").sum() == 0
    throng("export", "shot.throng", "-o", "edited.throng", *flags)
    assert showing(still("edited.throng", "--frames", 12), "rb", "g").sum() > 300


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[edit]];ids = [1]", "edits.toml:2: this edit changes nothing"),
        ("[[edit]];ids = [999];hide = true", "edits.toml:3:"),
        ("[[edit]];color = '#ff0000'", "colour"),
        ("[[edit]];crowd = 'frist';hide = true", "first"),
    ],
)
def test_a_bad_edit_is_refused_with_its_line(text, cause):
    assert cause in throng.refusal("export", street(), "-o", "a.txt", *edits(text))


@pytest.mark.parametrize("name", ["own.txt", "own.sqlite"])
def test_trajectories_play_as_the_people_that_made_them(name):
    scene = write_scene(ROOM + "[[camera]]\nkeyframes = [{ at = [6, -6, 6], look_at = [6, 3, 0] }]")
    throng("run", scene, "-o", name, "-o", "own.throng")
    original, played = places("own.throng"), places(name)
    assert all(
        played[60][k] == pytest.approx(place, abs=0.001) for k, place in original[60].items()
    )
    flags = ["--frames", 60, "--colour", "crowd"]
    true = showing(still("own.throng", *flags), "b", "r")
    shown = showing(still(name, *flags, "--world", scene), "b", "r")
    assert (true & shown).sum() > 0.6 * (true | shown).sum() > 1000


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("peer_output/jupedsim_v2_t_junction.sqlite", []),
        ("peer_output/jupedsim_v1.sqlite.xz", []),
        ("trajectories/bottleneck/040_c_56_h-.txt.xz", []),
        (
            "trajectories/corridor_uni/uo-180-180-120.txt.xz",
            ["--source-fps", 16, "--source-scale", 0.01],
        ),
    ],
)
def test_real_recordings_are_drawn(name, flags):
    data, copy = shared(name).read_bytes(), Path(Path(name).name.removesuffix(".xz"))
    copy.write_bytes(lzma.decompress(data) if name.endswith(".xz") else data)
    frame = sorted(places(copy, *flags))[100]
    assert showing(still(copy, "--frames", frame, "--colour", "crowd", *flags), "b", "r").sum() > 30


def test_a_recording_that_leaves_something_open_names_the_line_or_the_flag():
    Path("a.txt").write_text("1 0 0.5 0.5\n1 1 0.6 0.5\n")
    assert "16 is assumed: --source-fps" in throng("export", "a.txt", "-o", "a.csv").stderr
    Path("a.txt").write_text("# framerate: 5\n1 0 0.5 0.5\n1 1 nan 0.5\n")
    assert "a.txt:3:" in throng.refusal("export", "a.txt", "-o", "a.csv")
    Path("a.sqlite").write_text("not a database, though long enough to have been one")
    assert "a.sqlite: " in throng.refusal("export", "a.sqlite", "-o", "a.csv")


def own_character():
    """An export of one walker is itself a rigged, animated glTF."""
    alone = """format = 1\nduration = 4\n[world]\nwalkable = "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))"
[[crowd]]\ncount = 1\nheading = [1, 0]\nspeed = 1.34\narea = "POINT (1 2)"\n"""
    Path("green.toml").write_text("format = 1\n[[edit]]\ncolour = '#00ff00'")
    flags = ["--frames", "50-76", "--edits", "green.toml"]
    throng("export", street(alone, 25), "-o", "walker.glb", *flags)
    return "walker.glb"


def test_a_character_in_the_scene_is_drawn_near_and_far_and_travels_in_the_cache():
    scene = write_scene(ROOM + f"[character]\nfile = '{own_character()}'\n")
    throng("run", scene, "-o", "own.throng")
    Path("walker.glb").unlink()
    assert showing(still("own.throng", "--frames", 40), "g", "rb").sum() > 500
    throng("render", "own.throng", "-o", "far.png", "--size", "128x64", "--frames", 40)
    assert showing(picture("far.png"), "g", "rb", 40).sum() > 20


def test_cesium_man_has_his_stride_measured_unless_the_scene_gives_it():
    table = f"[character]\nfile = '{shared('characters/CesiumMan.glb')}'\n"
    words = throng("check", write_scene(ROOM + table)).stdout.partition("a stride of ")[2]
    assert 1 < float(words.split()[0]) < 2.5
    assert "a stride of 1.1 m" in throng("check", write_scene(ROOM + table + "stride = 1.1")).stdout
    assert "scene.toml" in throng.refusal("check", write_scene(ROOM + table + "strid = 1"))
    assert "run" in throng.refusal("check", write_scene(ROOM + table + "clip = 'run'"))


def test_a_damaged_character_is_read_or_refused_and_never_crashes():
    whole, chance = Path(own_character()).read_bytes(), random.Random(1)
    scene = write_scene(ROOM + "[character]\nfile = 'bad.glb'\n")
    text_end = 20 + int.from_bytes(whole[12:16], "little")
    digits = [k for k in range(20, text_end) if whole[k : k + 1].isdigit()]
    statuses = set()
    for _ in range(60):
        data = bytearray(whole)
        for k in chance.sample(digits, 2):
            data[k] = chance.choice(b"0123456789")
        data[chance.randrange(text_end, len(data) - 4) // 4 * 4 + 3] = 0x7F
        Path("bad.glb").write_bytes(data)
        with throng.started("check", scene) as process:
            statuses.add(process.wait())
    assert statuses <= {0, 2}
    assert 2 in statuses
