from __future__ import annotations

import threading
from collections.abc import Iterator

from throngsim import _native
from throngsim._frame import Frame, frame_of
from throngsim._scene import FilePath, info_of


class Cache:
    """The frames of a .throng file, or of recorded trajectories: text, CSV, SQLite or JSON.

    `edits` is a TOML file of them. For recordings, `fps`, `scale` (metres per unit) and `world`
    give what their file does not. Raises `InputError` for a file that cannot be read.
    """

    def __init__(
        self,
        file: FilePath,
        *,
        edits: FilePath | None = None,
        fps: float | None = None,
        scale: float | None = None,
        world: FilePath | None = None,
    ) -> None:
        self._native = _native.Cache(file, edits, fps, scale, world)
        self._lock = threading.Lock()
        self.info = info_of(self._native)
        self.fps: float = self._native.fps()
        self.numbers = range(self._native.first_frame(), self._native.frames())
        """Frame k shows time k / fps."""

    def frame(self, number: int) -> Frame:
        """For one of `numbers`."""
        with self._lock:
            return frame_of(self._native.frame(number), self.info)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[Frame]:
        return map(self.frame, self.numbers)
