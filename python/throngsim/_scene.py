from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tomli_w

from throngsim import _native

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Crowd:
    name: str
    model: str
    ids: range


@dataclass(frozen=True)
class Attribute:
    """A quantity that everyone has, in `Frame.attributes`."""

    name: str
    unit: str
    """Empty for a plain number."""
    resolution: float
    """Caches round its values to multiples of this."""


@dataclass(frozen=True)
class SceneInfo:
    duration: float
    time_step: float
    seed: int
    bounds: tuple[float, float, float, float]
    """The least x and y, and the greatest."""
    origin: tuple[float, float]
    """What `Instances.position` is measured from."""
    people: int
    crowds: list[Crowd]
    goals: list[str]
    doors: list[str]
    signals: list[str]
    states: list[str]
    warnings: list[str]
    attributes: list[Attribute] = field(default_factory=list)


def info_of(native: Any) -> SceneInfo:
    facts = native.info()
    facts["crowds"] = [
        Crowd(name, model, range(first, first + people))
        for name, model, first, people in facts["crowds"]
    ]
    facts["attributes"] = [Attribute(*values) for values in facts["attributes"]]
    return SceneInfo(**facts)


def as_toml(value: Any, key: str) -> Any:
    if isinstance(value, Mapping):
        return {name: as_toml(item, name) for name, item in value.items() if item is not None}
    if isinstance(value, list | tuple | range):
        return [as_toml(item, key) for item in value]
    if hasattr(value, "tolist"):
        return as_toml(value.tolist(), key)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, str | int | float):
        return value
    if hasattr(value, "wkt"):
        return value.wkt
    raise _native.InputError(f"{key}: a scene cannot hold a {type(value).__name__}")


def overrides(model: str | None, duration: float | None, seed: int | None) -> Any:
    if seed is not None and not 0 <= seed < 2**64:
        raise _native.InputError(f"the seed must be from 0 to 2**64 - 1, not {seed}")
    return _native.Overrides(model, duration, seed)


class Scene:
    """A scene that has been checked and is ready to run. It never changes.

    `load`, `parse` and `build` raise `InputError` for anything that is wrong with it.
    """

    def __init__(self, native: Any) -> None:
        if not isinstance(native, _native.Scene):
            raise TypeError("use Scene.load, Scene.parse or Scene.build")
        self._native = native
        self.info = info_of(native)

    @classmethod
    def load(
        cls,
        file: FilePath,
        *,
        model: str | None = None,
        duration: float | None = None,
        seed: int | None = None,
    ) -> Scene:
        """Reads a TOML file. The other arguments replace what it says."""
        return cls(_native.load(file, overrides(model, duration, seed)))

    @classmethod
    def parse(cls, text: str, folder: FilePath = ".") -> Scene:
        """Reads TOML text. The files that it names are found from `folder`."""
        return cls(_native.parse(text, Path(folder, "<scene>"), overrides(None, None, None)))

    @classmethod
    def build(cls, **keys: Any) -> Scene:
        """Takes the keys of a scene file, with dictionaries for its tables.

        Values may also be paths, NumPy arrays and Shapely geometries. None leaves a key out.
        """
        return cls.parse(tomli_w.dumps(as_toml({"format": 1, **keys}, "")))
