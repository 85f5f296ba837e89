from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from throngsim import _native
from throngsim._scene import SceneInfo

COLUMNS = {
    "id": "i4",
    "position": "2f8",
    "velocity": "2f4",
    "facing": "2f4",
    "gait_phase": "f4",
    "activity": "i4",
    "state": "i2",
    "traits": "u2",
}
PERSON = np.dtype(
    {
        "names": list(COLUMNS),
        "formats": list(COLUMNS.values()),
        "offsets": [_native.person_layout[name] for name in COLUMNS],
        "itemsize": _native.person_layout["size"],
    }
)


class Activity(IntEnum):
    ABSENT = 0
    WALKING = 1
    RUNNING = 2
    WAITING = 3
    SETTLED = 4
    FALLEN = 5


@dataclass(frozen=True, eq=False)
class Frame:
    """A copy of everyone who is present, with a row each in order of id."""

    time: float
    id: NDArray[np.int32]
    position: NDArray[np.float64]
    velocity: NDArray[np.float32]
    facing: NDArray[np.float32]
    gait_phase: NDArray[np.float32]
    activity: NDArray[np.int32]
    state: NDArray[np.int16]
    """Indexes `SceneInfo.states`; -1 for none."""
    traits: NDArray[np.uint16]
    """A sum of 1 for panicked, 2 for caught and 4 for a leader."""
    doors_shut: list[bool]
    signals_on: list[bool]
    attributes: dict[str, NDArray[np.float32]] = field(default_factory=dict)
    """By the names in `SceneInfo.attributes`."""

    def __len__(self) -> int:
        return len(self.id)


def frame_of(native: Any, info: SceneInfo) -> Frame:
    people: Any = np.frombuffer(native, PERSON)
    columns = {name: people[name] for name in COLUMNS}
    columns["attributes"] = {
        attribute.name: np.frombuffer(native.attribute(index), np.float32)
        for index, attribute in enumerate(info.attributes)
    }
    return Frame(native.time, doors_shut=native.doors_shut, signals_on=native.signals_on, **columns)


class DeviceArray:
    """A view for the `from_dlpack` of PyTorch, CuPy or NumPy. It keeps the run's memory alive."""

    def __init__(self, native: Any, member: str) -> None:
        self._native = native
        self._member = member

    def __dlpack_device__(self) -> tuple[int, int]:
        kind, number = self._native.device()
        return kind, number

    def __dlpack__(
        self,
        /,
        *,
        stream: Any = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> Any:
        # The memory was complete before this object existed, so no stream has to wait for it.
        if copy or dl_device not in (None, self.__dlpack_device__()):
            raise BufferError("this is a view that is never copied; Simulation.frame() is a copy")
        return self._native.to_dlpack(self._member)


@dataclass(frozen=True)
class Instances:
    """A row for each id, where the back end keeps it: on the GPU for `cuda`.

    All are float32, but for `activity`, which is int32, and `Activity.ABSENT` for the absent.
    """

    position: DeviceArray
    """From `SceneInfo.origin`."""
    velocity: DeviceArray
    facing: DeviceArray
    gait_phase: DeviceArray
    activity: DeviceArray
