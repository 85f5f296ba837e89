"""Pictures as arrays of rows, columns, and red, green and blue."""

import numpy as np
from PIL import Image


def picture(path):
    return np.asarray(Image.open(path).convert("RGB")).astype(int)


def apart(a, b, tolerance=12):
    """The number of pixels that differ."""
    return int((np.abs(a - b).max(axis=2) > tolerance).sum())


def showing(pixels, strong, weak, by=60):
    """Where each `strong` channel is well above each of the `weak`: "rb", "g" is magenta."""
    low = pixels[..., ["rgb".index(name) for name in strong]].min(axis=2)
    return low - pixels[..., ["rgb".index(name) for name in weak]].max(axis=2) > by


def middle_of(mask):
    """As x and y."""
    rows, columns = np.nonzero(mask)
    assert len(rows) > 0
    return columns.mean(), rows.mean()
