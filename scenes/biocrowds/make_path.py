#!/usr/bin/env python3
"""Write painted-path.png beside this file: a white, winding path on black, 8 pixels a metre."""

import math
import struct
import zlib
from pathlib import Path

WIDTH, HEIGHT, PIXELS_PER_METRE = 48, 24, 8
SWING, HALF_WIDTH, SOFT_EDGE = 5.0, 2.0, 1.0


def brightness(x: float, y: float) -> int:
    middle = HEIGHT / 2 + SWING * math.sin(2 * math.pi * x / WIDTH)
    return round(255 * min(max((HALF_WIDTH - abs(y - middle)) / SOFT_EDGE + 0.5, 0), 1))


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def main() -> None:
    xs = [(k + 0.5) / PIXELS_PER_METRE for k in range(WIDTH * PIXELS_PER_METRE)]
    ys = [HEIGHT - (k + 0.5) / PIXELS_PER_METRE for k in range(HEIGHT * PIXELS_PER_METRE)]
    rows = b"".join(bytes([0, *(brightness(x, y) for x in xs)]) for y in ys)
    Path(__file__).with_name("painted-path.png").write_bytes(
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", len(xs), len(ys), 8, 0, 0, 0, 0))
        + chunk(b"IDAT", zlib.compress(rows, 9))
        + chunk(b"IEND", b"")
    )


if __name__ == "__main__":
    main()
