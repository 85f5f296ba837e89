#!/usr/bin/env python3
"""Draw the plans and the people files that the scenes beside this file name."""

import math
from pathlib import Path

Point = tuple[float, float]
Ring = list[Point]


def box(x: float, y: float, width: float, height: float) -> Ring:
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


def polygon(*rings: Ring) -> str:
    closed = (", ".join(f"{number(x)} {number(y)}" for x, y in [*r, r[0]]) for r in rings)
    return "(" + ",\n".join(f"({ring})" for ring in closed) + ")"


def plan(*polygons: str) -> str:
    return "MULTIPOLYGON (\n" + ",\n".join(polygons) + ")\n"


def circle() -> str:
    """Sixteen rings, a metre apart. Each person heads for the point opposite."""
    rows = ["x,y,goal_x,goal_y"]
    for ring in range(16):
        for place in range(625):
            angle = 2 * math.pi * (place + ring % 2 / 2) / 625
            x, y = (70 + ring) * math.cos(angle), (70 + ring) * math.sin(angle)
            rows.append(",".join(number(value) for value in (x, y, -x, -y)))
    return "\n".join(rows) + "\n"


def building() -> str:
    """Four rows of rooms on two corridors, which a hall joins. Walls are 0.2 m thick."""
    parts = [box(-8, 0, 7.8, 54), box(84.2, 0, 7.8, 54)]  # The yards.
    parts.append(box(39, 13, 6, 28))
    for corridor in (11, 39):
        parts += [box(0, corridor, 84, 4), box(-1, corridor + 0.8, 86, 2.4)]
        for west in (0, 9.75, 19.5, 29.25, 45.2, 54.95, 64.7, 74.45):
            parts += [box(west, corridor - 11, 9.55, 10.8), box(west, corridor + 4.2, 9.55, 10.8)]
            parts += [box(west + 1, corridor - 1, 1.2, 2), box(west + 7.35, corridor + 3, 1.2, 2)]
    return plan(*(polygon(part) for part in parts))


def trade_show() -> str:
    """A hall of 270 by 240 m with islands of stands, and three gates in each side."""
    stands = []
    for column in range(15):
        for row in range(16):
            x, y = 18 * column + 3.5, 15 * row + 3.5
            if column % 5 == 2 and row % 5 == 3:
                stands.append([(x + 5.5, y), (x + 11, y + 4), (x + 5.5, y + 8), (x, y + 4)])
            elif (column + 2 * row) % 3 == 0:
                stands += [box(x, y, 4, 8), box(x + 7, y, 4, 8)]
            else:
                stands.append(box(x, y, 11, 8))
    gates = [box(x, y, 12, 11) for x in (48, 138, 210) for y in (-10, 239)]
    gates += [box(x, y, 11, 12) for x in (-10, 269) for y in (39, 114, 189)]
    return plan(polygon(box(0, 0, 270, 240), *stands), *(polygon(gate) for gate in gates))


def campsite() -> str:
    """Blocks of twelve tents between avenues, on 600 by 450 m. Some blocks are left open."""
    tents = []
    for column in range(12):
        for row in range(10):
            if (3 * column + row) % 7 != 0:
                x, y = 50 * column + 8, 45 * row + 9
                tents += [box(x + 9 * i, y + 10 * j, 7, 7) for i in range(4) for j in range(3)]
    return plan(polygon(box(0, 0, 600, 450), *tents))


def mosque() -> str:
    """A court round a shrine, within two rings of columns, and a gate on each side."""
    outline = [
        (-90, -60),
        (-70, -80),
        (70, -80),
        (90, -60),
        (90, 60),
        (70, 80),
        (-70, 80),
        (-90, 60),
    ]
    shrine = [(8, 0), (0.5, 8.5), (-8, 1), (-0.5, -7.5)]
    columns = []
    for radius, count in ((58, 48), (68, 56)):
        for k in range(count):
            angle = 2 * math.pi * (k + 0.5) / count
            columns.append(
                box(radius * math.cos(angle) - 0.5, radius * math.sin(angle) - 0.5, 1, 1)
            )
    gates = [box(-100, -8, 11, 16), box(89, -8, 11, 16), box(-8, -90, 16, 11), box(-8, 79, 16, 11)]
    court = polygon([(float(x), float(y)) for x, y in outline], shrine, *columns)
    return plan(court, *(polygon(gate) for gate in gates))


def main() -> None:
    files = {
        "circle.csv": circle(),
        "building.wkt": building(),
        "trade-show.wkt": trade_show(),
        "campsite.wkt": campsite(),
        "mosque.wkt": mosque(),
    }
    for name, text in files.items():
        (Path(__file__).parent / name).write_text(text)


if __name__ == "__main__":
    main()
