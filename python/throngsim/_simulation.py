from __future__ import annotations

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from throngsim import _native
from throngsim._frame import DeviceArray, Frame, Instances, frame_of
from throngsim._scene import FilePath, Scene

Backend = Literal["auto", "cuda", "cpu", "reference"]
BACKENDS: tuple[Backend, ...] = get_args(Backend)
BATCH = 16  # Steps between two chances for Ctrl-C.


@dataclass(frozen=True)
class Counts:
    steps: int
    spawned: int
    present: int
    exited: int
    waiting: int
    """Due, but with no room yet."""
    settled: int


def as_pairs(values: ArrayLike, name: str) -> NDArray[np.float64]:
    pairs = np.asarray(values, dtype=np.float64)
    if pairs.size > 0 and (pairs.ndim not in (1, 2) or pairs.shape[-1] != 2):
        raise _native.InputError(
            f"{name} must be (x, y), or rows of it, not of shape {pairs.shape}"
        )
    return pairs.reshape(-1, 2)


def as_ids(values: ArrayLike) -> list[int]:
    ids = np.asarray(values).ravel()
    if ids.size > 0 and (ids.dtype.kind not in "iu" or ids.min() < 0 or ids.max() >= 2**31):
        raise _native.InputError("ids must be whole numbers from 0, below 2**31")
    return [*ids.tolist()]


class Simulation:
    """One run of a scene. Other threads go on while it steps, and may call it: they take turns.

    Bad arguments raise `InputError` and change nothing. Other failures raise `Error`.
    """

    def __init__(
        self,
        scene: Scene,
        *,
        backend: Backend = "auto",
        threads: int = 0,
        device: int | None = None,
        resume: FilePath | None = None,
    ) -> None:
        """`threads` is for `cpu`: 0 means every core. `resume` is a file from `save`.

        `device` is CUDA's ordinal of the GPU for `cuda`: by default, this thread's current one.
        """
        if backend not in BACKENDS:
            raise _native.InputError(f"backend must be one of {BACKENDS}, not {backend!r}")
        if device is not None and not 0 <= device < 2**31:
            raise _native.InputError(f"there is no GPU {device}: ordinals count from 0")
        self.scene = scene
        self._native = _native.start(
            scene._native, BACKENDS.index(backend), threads, device, resume
        )
        if warning := self._native.backend_warning():
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        self._lock = threading.RLock()
        self._recorders: dict[Path, Any] = {}
        self._lender: Any = None

    def _call(self, name: str, *arguments: object) -> Any:
        with self._lock:
            return getattr(self._native, name)(*arguments)

    def step(self, steps: int = 1) -> None:
        """Takes that many steps, or fewer if the run finishes."""
        if steps < 0:
            raise _native.InputError(f"a run cannot take {steps} steps")
        while steps > 0:
            with self._lock:
                if self.finished:
                    return
                batch = min(steps, BATCH)
                if self._recorders:
                    self._native.advance_recording(batch, [*self._recorders.values()])
                else:
                    self._native.advance(batch)
            steps -= batch

    def run(self) -> None:
        """Steps until the duration is over or everyone has left."""
        self.step(sys.maxsize)

    @contextmanager
    def record(self, file: FilePath) -> Iterator[None]:
        """Writes the present state, and each step within the `with`, to a .throng cache."""
        path = Path(file).absolute()
        with self._lock:
            _native.check_outputs([*self._recorders, file])
            recorder = _native.Recorder(file, self.scene._native, 1 / self.scene.info.time_step)
            recorder.write(self._native.frame())
            self._recorders[path] = recorder
        try:
            yield
        finally:
            with self._lock:
                del self._recorders[path]
        recorder.close()

    def save(self, checkpoint: FilePath) -> None:
        with self._lock:
            _native.check_outputs([*self._recorders, checkpoint])
            self._native.save(checkpoint)

    @property
    def backend(self) -> Backend:
        """The one in use: never "auto"."""
        return BACKENDS[int(self._call("backend"))]

    @property
    def device(self) -> int | None:
        """CUDA's ordinal of the GPU in use; None on the other back ends."""
        ordinal: int | None = self._call("device")
        return ordinal

    @property
    def finished(self) -> bool:
        return bool(self._call("finished"))

    @property
    def time(self) -> float:
        return float(self._call("time"))

    @property
    def counts(self) -> Counts:
        return Counts(*self._call("counts"))

    def state_hash(self) -> str:
        """As in the summary of `throng run`."""
        return f"{self._call('state_hash'):016x}"

    def frame(self) -> Frame:
        return frame_of(self._call("frame"), self.scene.info)

    def instances(self) -> Instances:
        """Views with no copy to the host. Each call refreshes the memory that all of them share.

        If an earlier view was lent, it first waits for all work on the GPU.
        """
        with self._lock:
            self._lender = self._lender or _native.Lender(self._native, self.scene.info.people)
            self._lender.refill()
        return Instances(*(DeviceArray(self._lender, field.name) for field in fields(Instances)))

    def add(self, crowd: str, places: ArrayLike) -> NDArray[np.int32]:
        """Lets people of a crowd's `reserve` enter as soon as there is room. Returns their ids."""
        return np.array(self._call("add", crowd, as_pairs(places, "places").tolist()), np.int32)

    def steer(self, ids: ArrayLike, velocities: ArrayLike) -> None:
        """Gives people a wanted velocity, each or for all, in place of their routes."""
        people, wanted = as_ids(ids), as_pairs(velocities, "velocities")
        if len(wanted) not in (1, len(people)):
            raise _native.InputError(f"there are {len(people)} ids and {len(wanted)} velocities")
        self._call("steer", people, np.broadcast_to(wanted, (len(people), 2)).tolist())

    def release(self, ids: ArrayLike) -> None:
        """Gives steered people back to their routes."""
        self._call("release", as_ids(ids))

    def shut_door(self, name: str) -> None:
        self._call("shut_door", name, True)

    def open_door(self, name: str) -> None:
        self._call("shut_door", name, False)

    def start_signal(self, name: str, on: bool = True) -> None:
        """For an alarm, a hazard or an event."""
        self._call("start_signal", name, on)

    def paint(self, path: ArrayLike, radius: float, density: float) -> None:
        """Leaves that many markers a square metre for `biocrowds` along a path: 0 erases."""
        self._call("paint", as_pairs(path, "path").tolist(), radius, density)
