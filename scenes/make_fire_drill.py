#!/usr/bin/env python3
"""Draw fire-drill.wkt: 84 offices on three corridors, a hall, and a yard at either end."""

from pathlib import Path

Box = tuple[float, float, float, float]

WALL = 0.2
WIDTH, DEPTH = 5.8, 6.0  # Of an office.
CORRIDOR = 2.4
WING = 2 * (DEPTH + WALL) + CORRIDOR + WALL
HALF = 7 * (WIDTH + WALL)
PASSAGE = 3.0  # From north to south, between the two halves of each wing.
LENGTH = 2 * HALF + PASSAGE


def wing(south: float, has_exits: bool) -> list[Box]:
    floor = south + DEPTH + WALL
    parts = [(0.0, floor, LENGTH, CORRIDOR)]
    if has_exits:
        parts.append((-1, floor + 0.6, LENGTH + 2, 1.2))
    for k in range(14):
        west = k * (WIDTH + WALL) + (PASSAGE + WALL if k >= 7 else 0)
        parts += [(west, south, WIDTH, DEPTH), (west, floor + CORRIDOR + WALL, WIDTH, DEPTH)]
        parts += [(west + 0.6, floor - 1, 0.9, 2), (west + WIDTH - 1.5, floor + 2, 0.9, 2)]
    return parts


def building() -> list[Box]:
    north = 3 * WING - WALL
    parts = [part for k in range(3) for part in wing(k * WING, has_exits=k != 1)]
    parts.append((HALF, DEPTH + WALL, PASSAGE, north - DEPTH - WALL))
    parts += [(HALF - 9, north + WALL, 18 + PASSAGE, 12), (HALF + 0.6, north - 1, 1.8, 2)]
    parts += [(-12, 0, 12 - WALL, north), (LENGTH + WALL, 0, 12 - WALL, north)]
    return parts


def polygon(x: float, y: float, width: float, height: float) -> str:
    corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
    return "((" + ", ".join(f"{round(x, 2):g} {round(y, 2):g}" for x, y in corners) + "))"


if __name__ == "__main__":
    parts = ",\n".join(polygon(*part) for part in building())
    (Path(__file__).parent / "fire-drill.wkt").write_text(f"MULTIPOLYGON (\n{parts})\n")
