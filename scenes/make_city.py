#!/usr/bin/env python3
"""Draw city.geojson: blocks of four buildings, tallest in the middle, cut by a slanting avenue."""

import json
import random
from pathlib import Path

Point = tuple[float, float]

COLUMNS, ROWS = 16, 16
STREET, AVENUE = 17, 23  # From wall to wall. Every fourth street is an avenue.


def spans(count: int, sizes: list[int], chance: random.Random) -> list[Point]:
    """Where the blocks start and end along one axis. The middle street is at 0."""
    found = []
    start = 0
    for k in range(count):
        end = start + chance.choice(sizes)
        found.append((start, end))
        start = end + (AVENUE if k % 4 == 3 else STREET)
    middle = found[count // 2][0] - AVENUE / 2
    return [(low - middle, high - middle) for low, high in found]


def beside_avenue(ring: list[Point], side: int) -> list[Point]:
    def room(point: Point) -> float:
        return side * (0.6 * point[0] - 0.8 * point[1] - 130) - AVENUE / 2

    kept = []
    for a, b in zip(ring, ring[1:] + ring[:1], strict=True):
        if room(a) >= 0:
            kept.append(a)
        if room(a) * room(b) < 0:
            share = room(a) / (room(a) - room(b))
            kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    return kept


def area(ring: list[Point]) -> float:
    pairs = zip(ring, ring[1:] + ring[:1], strict=True)
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in pairs) / 2


def block(across: Point, up: Point, chance: random.Random) -> list[str]:
    xs = [across[0], sum(across) / 2 + chance.randint(-8, 8), across[1]]
    ys = [up[0], sum(up) / 2 + chance.randint(-6, 6), up[1]]
    downtown = 1 / (1 + (xs[1] ** 2 + (ys[1] - 200) ** 2) / 170**2)
    features = []
    for i, j in [(0, 0), (1, 0), (0, 1), (1, 1)]:
        lot = [(xs[i], ys[j]), (xs[i + 1], ys[j]), (xs[i + 1], ys[j + 1]), (xs[i], ys[j + 1])]
        height = round(chance.uniform(8, 18) + 80 * downtown * chance.random() ** 3)
        for ring in (beside_avenue(lot, side) for side in (1, -1)):
            if area(ring) > 120:
                corners = [[round(x, 1), round(y, 1)] for x, y in ring + ring[:1]]
                geometry = {"type": "Polygon", "coordinates": [corners]}
                feature = {
                    "type": "Feature",
                    "properties": {"height": height},
                    "geometry": geometry,
                }
                features.append(json.dumps(feature, separators=(",", ":")))
    return features


if __name__ == "__main__":
    dice = random.Random(1)
    columns, rows = spans(COLUMNS, [54, 62, 74], dice), spans(ROWS, [40, 46, 56], dice)
    text = ",\n".join(part for up in rows for across in columns for part in block(across, up, dice))
    (Path(__file__).parent / "city.geojson").write_text(
        f'{{"type":"FeatureCollection","features":[\n{text}\n]}}\n'
    )
