"""Images that paint the markers of biocrowds."""

import io
import random
import shutil
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest
from driver import ROOT, throng, write_scene
from PIL import Image

SCENE = """format = 1
duration = 3
model = "biocrowds"
[world]
walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"
[[crowd]]
count = 40
heading = [1, 0]
[markers]
image = "paint.png"
"""
# White in the north, black in the south.
HALVES = Image.fromarray(np.repeat([255, 0], 20).astype(np.uint8)[:, None].repeat(80, axis=1))


def png(image, **options):
    buffer = io.BytesIO()
    image.save(buffer, options.pop("format", "PNG"), **options)
    return buffer.getvalue()


def hash_with(data):
    Path("paint.png").write_bytes(data)
    return throng.summary(write_scene(SCENE))["state_hash"]


def refusal(data):
    Path("paint.png").write_bytes(data)
    return throng("check", write_scene(SCENE), status=2).stderr


def test_people_leave_what_is_black_and_the_top_of_the_image_is_north():
    hash_with(png(HALVES))
    throng("run", "scene.toml", "--duration", 9, "-o", "paths.txt")
    rows = np.loadtxt("paths.txt")
    assert rows[rows[:, 1] == 0][:, 3].min() < 1
    assert rows[rows[:, 1] == rows[:, 1].max()][:, 3].min() > 4.8
    assert "an image from (0, 0) to (20, 10)" in throng("check", "scene.toml").stdout


def test_every_kind_of_png_and_any_size_paints_the_same():
    expected = hash_with(png(HALVES))
    deep = Image.fromarray(np.asarray(HALVES).astype(np.uint16) * 257)
    larger = HALVES.resize((1000, 500), Image.Resampling.NEAREST)
    for image in [
        deep,
        larger,
        *(HALVES.convert(mode) for mode in ["1", "P", "LA", "RGB", "RGBA"]),
    ]:
        assert hash_with(png(image)) == expected, image.mode
    assert hash_with(png(HALVES.transpose(Image.Transpose.FLIP_TOP_BOTTOM))) != expected


def test_what_is_transparent_is_unpainted():
    assert hash_with(png(HALVES, transparency=0)) == hash_with(png(Image.new("L", (2, 1), 255)))


def test_an_image_of_another_shape_gets_a_warning():
    hash_with(png(HALVES.resize((30, 30))))
    assert "scene.toml:10: the image of 30 x 30 pixels" in throng("check", "scene.toml").stderr


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (png(HALVES, format="JPEG"), "paint.png: this is a JPEG image"),
        (b"", "paint.png: this is not a PNG image"),
        (png(HALVES)[:60], "paint.png: the PNG image is damaged (it ends too soon)"),
    ],
)
def test_what_is_not_a_whole_png_is_refused(data, words):
    assert words in refusal(data)


def with_header(data, header):
    return data[:16] + header + struct.pack(">I", zlib.crc32(b"IHDR" + header)) + data[33:]


def test_an_image_past_the_limit_is_refused_before_it_is_unpacked():
    data = png(HALVES)
    huge = with_header(data, struct.pack(">II", 900_000, 900_000) + data[24:29])
    assert "900000 x 900000 pixels, and the limit is" in refusal(huge)


def test_a_spoilt_header_never_crashes():
    chance, data = random.Random(1), png(HALVES.convert("P"))
    write_scene(SCENE)
    for _ in range(60):
        header = bytearray(data[16:29])
        header[chance.choice([3, 7, 8, 9, 10, 11, 12])] = chance.choice([0, 1, 2, 3, 4, 6, 16, 200])
        Path("paint.png").write_bytes(with_header(data, bytes(header)))
        done = subprocess.run(
            [throng.path, "check", "scene.toml"], capture_output=True, check=False
        )
        assert done.returncode in {0, 2}, header


def test_the_shipped_image_is_what_its_script_writes():
    folder = ROOT / "scenes" / "biocrowds"
    subprocess.run([sys.executable, shutil.copy(folder / "make_path.py", ".")], check=True)
    assert np.array_equal(Image.open("painted-path.png"), Image.open(folder / "painted-path.png"))
