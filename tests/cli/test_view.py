"""The window, driven as a person would, under Xvfb."""

import functools
import tomllib
from pathlib import Path

import desktop
import numpy as np
import pytest
from driver import DOORWAY, ROOM, Command, read_until, throng, wait_for, write_scene
from pictures import apart, middle_of, picture, showing

# One person walks east along the middle of a lawn.
LAWN = """\
format = 1
duration = 20
[world]
walkable = "POLYGON ((0 0, 16 0, 16 8, 0 8, 0 0))"
[[crowd]]
area = "POINT (3 4)"
count = 1
heading = [1, 0]
speed = 1
"""
BLUE = ("--colour", "crowd")


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    folder = tmp_path_factory.mktemp("screen")
    with desktop.display(folder) as name:
        yield functools.partial(desktop.window, name, folder)


def walker_in(window):
    return middle_of(showing(window.pixels(), "b", "rg", 40))


def camera_of(window):
    return tomllib.loads("key = " + window.settle().strip(",\n"))["key"]


def test_keys_play_pause_and_step_and_the_window_shows_what_render_does(view):
    with view("room.toml", "--paused") as window:
        window.press("Tab", "shift+Right", "Right")
        pixels = window.pixels()
        assert window.title() == "room.toml - 0.44 s, paused - Throng"
        throng("render", "room.toml", "--frames", 11, "--size", "640x480", "-o", "same.png")
        assert apart(pixels, picture("same.png")) < 30
        window.press("space")
        wait_for(lambda: window.seconds() > 1)
        window.press("space")
        assert apart(window.pixels(), pixels) > 1000
        assert apart(window.pixels(), window.pixels(), 0) == 0
        window.press("Home")
        wait_for(lambda: window.seconds() == 0)
        assert "people are uploaded" in window.quit()


def test_the_mouse_turns_pans_and_zooms_and_each_camera_has_its_own_view(view):
    with view(write_scene(LAWN), "--paused", *BLUE) as window:
        window.press("Tab")
        start = camera_of(window)
        window.drag((300, 300), (400, 300))
        turned = camera_of(window)
        assert turned["look_at"] == start["look_at"]
        assert turned["at"][0] < start["at"][0] - 3
        window.press("2", "f")
        x, y = walker_in(window)
        assert (x, y) == pytest.approx((320 - 5 * 36.5, 240), abs=8)
        window.drag((300, 300), (380, 340), button=3)
        assert walker_in(window) == pytest.approx((x + 80, y + 40), abs=5)
        height = camera_of(window)["at"][2]
        window.do("click", 4)
        assert camera_of(window)["at"][2] == pytest.approx(0.85 * height, abs=0.02)

        window.press("3", *["shift+Right"] * 5)
        behind = camera_of(window)
        assert middle_of(showing(window.pixels()[150:330], "rb", "g"))[0] == pytest.approx(
            320, abs=9
        )
        window.press("4")
        eyes = camera_of(window)
        assert 4.4 < eyes["at"][0] == behind["look_at"][0] > behind["at"][0] + 5
        assert eyes["at"][1:] == [4, 1.62]


def test_a_click_selects_someone_and_shows_their_state_trail_and_rectangle(view):
    with view(write_scene(LAWN), "--paused", *BLUE) as window:
        window.press("2", "Tab", *["shift+Right"] * 8)
        place = walker_in(window)
        window.press("Tab")
        before = window.pixels()
        window.click(*place)
        assert "person 0" in window.title()
        assert apart(window.pixels()[:100, 450:], before[:100, 450:]) > 10_000
        window.press("Tab", *["shift+Right"] * 10)
        pixels = window.pixels()
        trail, rectangle = (
            np.nonzero(showing(pixels, *hue, 150))[1] for hue in (("rb", "g"), ("rg", "b"))
        )
        assert np.ptp(trail) == pytest.approx(4.1 * 36.5, abs=20)
        assert np.ptp(rectangle) == pytest.approx(3 * 36.5, abs=8)
        assert rectangle.min() == pytest.approx(trail.max(), abs=20)
        window.click(320, 60)
        assert "person" not in window.title()


def test_a_click_opens_a_door_and_another_shuts_it(view):
    def door_in(window):
        return showing(window.pixels(), "r", "b", 40) & (np.arange(640) > 380)

    with view(write_scene(DOORWAY.replace("[[0, 10]]", "true")), "--paused", *BLUE) as window:
        window.press("Tab")
        shut = door_in(window)
        window.click(*middle_of(shut))
        sill = door_in(window)
        assert window.title() == "scene.toml - 0.04 s, paused - Throng"
        assert 0 < sill.sum() < shut.sum() - 100
        window.click(*np.median(np.nonzero(sill), axis=1)[::-1])
        assert door_in(window).sum() == pytest.approx(shut.sum(), rel=0.1)


def test_the_timeline_scrubs_a_cache_both_ways(view):
    throng("run", write_scene(LAWN), "--duration", 10, "-o", "lawn.throng")
    with view("lawn.throng", "--paused", *BLUE) as window:
        window.press("2")
        places = []
        for x in (600, 300, 450):
            window.drag((400, 455), (x, 455))
            window.press("Tab")
            places.append((window.seconds(), walker_in(window)[0]))
            window.press("Tab")
        (late, east), (early, west), (middle, _) = places
        assert 1 < early < middle - 2 < late - 4
        assert (east - west) / (late - early) == pytest.approx(36.5, abs=2)
        window.press("Left", "Tab")
        window.click(*walker_in(window))
        assert window.seconds() == pytest.approx(middle - 0.04)
        assert np.ptp(np.nonzero(showing(window.pixels(), "rb", "g", 150))[1]) > 4 * 36.5


def test_the_brush_erases_and_sprays_markers_and_so_stops_and_frees_a_walker(view):
    with view(write_scene(LAWN), "--model", "biocrowds", "--paused") as window:
        window.press("2", "Tab", "b")

        def markers():
            return showing(window.pixels()[150:330, 290:350], "b", "rg", 80).sum()

        assert markers() > 300
        window.drag((320, 60), (320, 420), button=3)
        assert markers() == 0
        window.press("3", *["shift+Right"] * 20)
        assert camera_of(window)["look_at"][0] < 7
        window.press("2")
        window.drag((250, 240), (390, 240))
        assert markers() > 150
        window.press("3", *["shift+Right"] * 25)
        assert camera_of(window)["look_at"][0] > 10
        window.press("2", "Escape")
        painted = markers()
        window.press("Home")
        wait_for(lambda: window.seconds() == 0)
        assert markers() == pytest.approx(painted, rel=0.3)


def test_keys_and_panels_switch_colours_overlays_and_timings(view):
    scene = write_scene(ROOM.replace("count = 20", "count = 85\nmodel = 'aggregate'"))
    with view(scene, "--paused") as window:
        window.press("shift+Right", "shift+Right")
        plain = window.pixels()[:430, 200:]
        for key in "dprth":
            window.press(key)
            assert apart(window.pixels()[:430, 200:], plain) > 300, key
            window.press(key)
        assert apart(window.pixels()[:430, 200:], plain) == 0
        window.press("c")
        by_key = window.pixels()
        window.press("c", "c", "c", "c")
        window.click(115, 136)
        window.point(320, 240)
        assert apart(window.pixels(), by_key) == 0
        assert showing(by_key[:, 200:430], "b", "rg", 40).sum() > 3000


def test_a_saved_scene_is_reloaded_and_a_bad_edit_shows_its_error_over_the_old_one(view):
    Path("plan.wkt").write_text("POLYGON ((0 0, 16 0, 16 8, 0 8, 0 0))")
    text = LAWN.replace('walkable = "POLYGON ((0 0, 16 0, 16 8, 0 8, 0 0))"', 'file = "plan.wkt"')
    with view(write_scene(text), "--paused", *BLUE) as window:
        window.press("2", "Tab", "Right")
        x, _ = walker_in(window)
        write_scene(text.replace("count", "cuont"))
        assert "scene.toml:7" in read_until(window.process.stderr.fileno(), "cuont")
        assert showing(window.pixels(), "r", "gb", 100).sum() > 5000
        assert walker_in(window)[0] == x
        window.press("Right")
        wait_for(lambda: window.seconds() == 0.08)

        write_scene(text.replace("POINT (3 4)", "POINT (13 4)"))
        wait_for(lambda: window.seconds() == 0)
        good = window.pixels()
        assert showing(good, "r", "gb", 100).sum() == 0
        assert walker_in(window)[0] == pytest.approx(x + 365, abs=15)
        Path("plan.wkt").write_text(
            "POLYGON ((0 0, 16 0, 16 8, 0 8, 0 0), (7 3, 9 3, 9 5, 7 5, 7 3))"
        )
        wait_for(lambda: apart(window.pixels(), good) > 4000)


def test_cuda_fills_the_windows_buffers_itself_with_the_same_pixels(view):
    pictures = []
    for flags, route in [([], "a kernel writes"), (["--no-interop"], "uploaded through the host")]:
        with view(
            "room.toml", "--paused", "--backend", "cuda", *flags, program="throng-emulated"
        ) as window:
            window.press("Tab", "shift+Right")
            pictures.append(window.pixels())
            said = window.quit()
            assert route in said
            assert "with debug output" in said
            assert "PRIME" not in said
    assert apart(*pictures, 0) == 0


def test_a_window_that_cuda_cannot_reach_says_how_a_laptop_gets_interop(view, monkeypatch):
    monkeypatch.setenv("THRONG_STANDIN_GPU", "no-interop")
    with view("room.toml", "--paused", "--backend", "cuda", program="throng-emulated") as window:
        window.settle()
        assert "__NV_PRIME_RENDER_OFFLOAD=1 __GLX_VENDOR_LIBRARY_NAME=nvidia" in window.quit()


def test_without_a_display_it_points_to_render():
    blind = Command("throng", DISPLAY="", WAYLAND_DISPLAY="")
    assert "`throng render` needs no display" in blind("view", "room.toml", status=1).stderr
    assert "no camera" in blind.refusal("view", "room.toml", "--camera", "crane")
