"""Stills, films and plots, with no display."""

import json
import shutil
import signal
import subprocess
import sys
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
    throng,
    wait_for,
    write_scene,
)
from pictures import apart, middle_of, picture, showing

SMALL = ["--size", "320x180"]

# One walker, seen from straight above through a lens that takes in 18 m and then 9.
WALKER = """\
format = 1
duration = 4
[world]
walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"
[[crowd]]
area = "POINT (6 6)"
count = 1
heading = [1, 0]
speed = 1.5
[[camera]]
name = "above"
keyframes = [{ time = 0, at = [10, 5, 200], look_at = [10, 5, 0], focal_length = 400 },
             { time = 4, focal_length = 800 }]
"""


def still(subject, *flags, command=throng):
    command("render", subject, "-o", "still.png", *SMALL, *flags)
    return picture("still.png")


def probe(video):
    line = ["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json", f"./{video}"]
    return json.loads(subprocess.check_output(line))["streams"][0]


def test_someone_is_drawn_where_the_keyframed_lens_puts_them():
    scene = write_scene(WALKER)
    throng("run", scene, "-o", "paths.txt", "--fps", 10)
    paths = np.loadtxt("paths.txt")
    for frame in (0, 15, 40):
        pixels = still(scene, "--colour", "crowd", "--fps", 10, "--frames", frame)
        scale = 320 / 18 * 2 ** (frame / 40) * 200 / 198.6
        x, y = paths[frame, 2:4]
        expected = (160 + (x - 10) * scale, 90 - (y - 5) * scale)
        assert middle_of(showing(pixels, "b", "rg", 40)) == pytest.approx(expected, abs=3)


def test_a_cache_looks_like_its_scene_at_any_rate():
    throng("run", "room.toml", "-o", "room.throng")
    flags = ["--fps", 60, "--frames", 133]
    live = still("room.toml", *flags)
    assert apart(live, still("room.throng", *flags), 40) < 10
    assert apart(live, still("room.throng", "--fps", 60, "--frames", 140), 40) > 200


def test_people_who_never_come_change_neither_a_picture_nor_a_plot():
    """Three million are more than Mesa's largest buffer holds."""
    crowd = "[[crowd]]\narea = 'POINT (3 3)'\ncount = 1\nheading = [1, 0]\n"
    pictures = []
    for reserve in (1, 1_000_000):
        scene = write_scene(
            WALKER + crowd + 3 * f"[[crowd]]\nreserve = {reserve}\nheading = [1, 0]\n"
        )
        pictures.append((still(scene, "--frames", 9), still(scene, "--plot", "paths")))
    for few, many in zip(*pictures, strict=True):
        assert apart(few, many, 0) == 0


def test_a_plot_of_paths_thins_out_as_more_people_appear():
    """Of 9,000 who appear it draws one in four, though the scene has ten times as many."""
    rows = [f"{k % 100 / 2 + 0.25},{k // 100 / 2 + 0.25}" for k in range(9000)]
    Path("people.csv").write_text("\n".join(["x,y", *rows]))
    scene = write_scene(
        "format = 1\nduration = 1\n[world]\nwalkable = 'POLYGON ((0 0, 50 0, 50 50, 0 50, 0 0))'\n"
        "[[crowd]]\npeople = 'people.csv'\nheading = [0, 1]\n"
        "[[crowd]]\nreserve = 81000\nheading = [1, 0]\n"
    )
    throng("render", scene, "--plot", "paths", "--fps", 2, "-o", "paths.png")
    plan = picture("paths.png")[:, :880]
    is_inked = showing(plan, "b", "r", by=3).sum(axis=0) > 50
    assert (is_inked[1:] & ~is_inked[:-1]).sum() == 25


def test_a_series_holds_the_frames_that_were_asked_for():
    done = throng("render", "room.toml", "-o", "frame_####.png", "--frames", "9-11", *SMALL)
    assert done.stdout == "Wrote 3 frames to frame_####.png.\n"
    assert files_here() == {"room.toml", "frame_0009.png", "frame_0010.png", "frame_0011.png"}
    assert apart(picture("frame_0011.png"), still("room.toml", "--frames", 11), 0) == 0


def test_a_film_has_its_size_rate_and_colours_and_no_shell_sees_its_name():
    name = "-a $(touch b); `touch c` http:d.mp4"
    throng("render", "room.toml", "-o", f"./{name}", "--fps", 12, "--frames", "0-11", *SMALL)
    assert files_here() == {"room.toml", name}
    film = probe(name)
    facts = [
        film[key] for key in ("width", "height", "avg_frame_rate", "nb_read_frames", "pix_fmt")
    ]
    assert facts == [320, 180, "12/1", "12", "yuv420p"]
    subprocess.run(
        ["ffmpeg", "-v", "error", "-i", f"./{name}", "-frames:v", "1", "0.png"], check=True
    )
    assert np.abs(picture("0.png") - still("room.toml")).mean() < 3


def test_a_film_ends_when_everyone_has_left():
    seconds = throng.summary("room.toml")["evacuation_seconds"]
    throng("render", "room.toml", "-o", "all.mp4", "--fps", 2, "--size", "64x64")
    assert int(probe("all.mp4")["nb_read_frames"]) in (int(2 * seconds) + 1, int(2 * seconds) + 2)


def test_an_interrupted_film_plays_and_stands_beside_an_earlier_one():
    Path("shot.mp4").write_text("earlier")
    with throng.started(
        "render", write_scene(ENDLESS), "-o", "shot.mp4", "--size", "64x64"
    ) as process:
        wait_for(lambda: any(path.stat().st_size > 0 for path in Path().glob("*.part")))
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 1
    assert int(probe("shot.partial-1.mp4")["nb_read_frames"]) > 0
    assert Path("shot.mp4").read_text() == "earlier"


@pytest.mark.parametrize(
    ("ffmpeg", "cause"), [(None, "cannot start ffmpeg"), ("exit 3", "ffmpeg failed")]
)
def test_without_a_working_ffmpeg_an_earlier_film_stays(ffmpeg, cause):
    Path("bin").mkdir()
    if ffmpeg:
        Path("bin/ffmpeg").write_text(f"#!/bin/sh\n{ffmpeg}\n")
        Path("bin/ffmpeg").chmod(0o755)
    Path("shot.mp4").write_text("earlier")
    command = Command("throng", PATH=str(Path("bin").resolve()))
    assert cause in command("render", "room.toml", "-o", "shot.mp4", *SMALL, status=1).stderr
    assert files_here() == {"room.toml", "bin", "shot.mp4"}
    assert Path("shot.mp4").read_text() == "earlier"


def test_cuda_says_how_its_people_reach_opengl_and_every_way_gives_the_same_pixels():
    flags = ["render", "room.toml", "--backend", "cuda", "--frames", 9, *SMALL, "-o"]
    assert "a kernel writes people" in emulated(*flags, "shared.png").stderr
    refusing = Command("throng-emulated", THRONG_STANDIN_GPU="no-interop")
    assert (
        "uploaded through the host, with no CUDA-OpenGL" in refusing(*flags, "refused.png").stderr
    )
    assert "--no-interop was given" in emulated(*flags, "off.png", "--no-interop").stderr
    two_gpus = Command("throng-emulated", THRONG_STANDIN_DEVICES="2")
    assert "another GPU" in two_gpus(*flags, "second.png", "--device", 1).stderr
    assert len({path.read_bytes() for path in Path().glob("*.png")}) == 1


def test_debug_output_is_off_unless_it_is_asked_for_and_changes_no_pixel():
    flags = ["render", "room.toml", *SMALL, "-o"]
    debugging = Command("throng", THRONG_GL_DEBUG="1")
    assert "with debug output" in debugging(*flags, "checked.png").stderr
    plain = Command("throng")
    del plain.environment["THRONG_GL_DEBUG"]
    assert "debug" not in plain(*flags, "plain.png").stderr
    assert Path("checked.png").read_bytes() == Path("plain.png").read_bytes()


def test_every_colouring_and_overlay_shows_something_of_its_own():
    scene = write_scene(
        ROOM.replace("count = 20", "count = 85\nmodel = 'aggregate'")
        + "[[crowd]]\nmodel = 'biocrowds'\narea = 'POINT (9 5)'\ncount = 1\nheading = [0, -1]\n"
    )
    options = [("--colour", name) for name in ("clothes", "crowd", "speed", "density", "state")]
    options += [("--overlay", name) for name in ("density", "pressure", "routes", "markers")]
    pictures = [still(scene, "--frames", 20, *option) for option in options]
    for k, pixels in enumerate(pictures):
        assert all(apart(pixels, other) > 150 for other in pictures[:k]), options[k]


def test_a_plot_of_paths_runs_from_the_start_to_the_goal_with_a_scale_and_a_legend():
    throng("render", write_scene(WALKER), "--plot", "paths", "-o", "paths.png")
    pixels = picture("paths.png")
    rows, columns = np.nonzero(showing(pixels, "b", "rg"))
    on_plan = columns < 1080
    # The plan is 20 m wide between 97 and 1070, and the walker covers a little under 6 m.
    assert columns[on_plan].min() == pytest.approx(97 + 6 * 48.6, abs=4)
    assert 5 < np.ptp(columns[on_plan]) / 48.6 < 6.1
    assert np.ptp(rows[on_plan]) < 5
    assert (~on_plan).sum() > 100
    bar = (pixels[600:].max(axis=2) < 60).sum(axis=1).max()
    assert bar == pytest.approx(2 * 48.6, abs=14)


def test_a_plot_of_density_is_even_up_to_the_walls_of_an_evenly_filled_room():
    rows = [f"{x / 2 + 0.25},{y / 2 + 0.25}" for x in range(20) for y in range(20)]
    Path("people.csv").write_text("\n".join(["x,y", *rows]))
    scene = write_scene(WALKER.replace('area = "POINT (6 6)"\ncount = 1', "people = 'people.csv'"))
    throng("render", scene, "--plot", "density", "--frames", 0, "-o", "density.png")
    pixels = picture("density.png")
    middle, corner, empty = pixels[340, 340], pixels[110, 110], pixels[340, 900]
    assert np.abs(middle - corner).max() < 25
    assert middle[0] > middle[2] + 100
    assert (empty == 255).all()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-o", "a.gif"], "must be .mp4 or .png"),
        (["-o", "a.png", "--frames", "1-2"], "frame_####.png"),
        (["-o", "a.mp4", "--size", "65x64"], "even"),
        (["-o", "a.png", "--size", "100"], "like 1920x1080"),
        (["-o", "a.png", "--frames", "9-3"], "such as 240"),
        (["-o", "a.png", "--frames", 1501], "only 0 to 1500"),
        (["-o", "a.png", "--camera", "crane"], 'no camera "crane"; choose from "overview"'),
        (["-o", "a.mp4", "--plot", "paths"], "one picture"),
        (["-o", "a.png", "--plot", "heat"], "paths|density"),
        (["-o", "no/a_#.png"], "No such file"),
    ],
)
def test_bad_requests_are_refused_before_any_work(flags, cause):
    assert cause in throng.refusal("render", "room.toml", *flags)
    assert files_here() == {"room.toml"}


def test_khronos_own_compiler_takes_every_shader():
    """Mesa is more forgiving than the drivers that cannot be tried here."""
    folder = ROOT / "viewer/shaders"
    people = ["light.glsl", "figure.glsl", "pose.glsl", "drawn.glsl"]
    before = {".comp": ["states.glsl", "lists.glsl"], ".vert": [], ".frag": ["light.glsl"]}
    special = {"person.vert": people, "impostor.vert": people, "blur.comp": []}
    special["baked.vert"] = [*people, "baked.glsl"]
    shaders = [path for path in folder.iterdir() if path.suffix in before]
    cases = [(path, special.get(path.name, before[path.suffix])) for path in shaders]
    for shader, parts in [*cases, (folder / "impostor.vert", special["baked.vert"])]:
        names = ["scene.glsl", *parts, shader.name]
        text = "".join((folder / name).read_text() for name in names)
        Path(shader.name).write_text("#version 450 core\n" + text)
        subprocess.run(["glslangValidator", shader.name], check=True)


def test_the_first_command_of_the_readme_makes_the_picture_at_its_top():
    readme = (ROOT / "README.md").read_text()
    words = readme.partition("```sh\n")[2].splitlines()[0].partition("#")[0].split()
    throng(*[ROOT / word if word.startswith("scenes/") else word for word in words[1:]])
    shown = picture(ROOT / readme.partition("](")[2].partition(")")[0])
    assert np.abs(picture(words[words.index("-o") + 1]) - shown).mean() < 8


def test_the_stadium_is_what_its_script_draws_and_its_camera_ends_in_sight_of_the_seats():
    subprocess.run([sys.executable, shutil.copy(ROOT / "scenes/make_stadium.py", ".")], check=True)
    for name in ("stadium.toml", "stadium.wkt"):
        assert Path(name).read_text() == (ROOT / "scenes" / name).read_text()
    Path("one.txt").write_text("# framerate: 0.4\n1 8 0 0\n1 13 1 0\n")
    throng("render", "one.txt", "--world", "stadium.toml", "--size", "160x90", "-o", "##.png")
    for frame in range(8, 14):
        lower_half = picture(f"{frame:02}.png")[45:]
        assert showing(lower_half, "r", "gb").mean() > 0.2
