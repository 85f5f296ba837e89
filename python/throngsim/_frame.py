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


HOST = (1, 0)  # As a device of DLPack.


def asks_for_order(stream: Any, device: tuple[int, int]) -> bool:
    """Whether a `stream` of the array API standard leaves the order of work to the lender."""
    if device == HOST:
        return False
    if stream is not None and not (isinstance(stream, int) and -1 <= stream < 2**64):
        raise _native.InputError(
            f"stream must be None, -1, 1, 2 or a CUDA stream's handle, not {stream!r}"
        )
    return bool(stream != -1)


class DeviceArray:
    """A view for the `from_dlpack` of PyTorch, CuPy or NumPy. It keeps the run's memory alive."""

    def __init__(self, lender: Any, member: str) -> None:
        self._lender = lender
        self._member = member

    def __dlpack_device__(self) -> tuple[int, int]:
        kind, number = self._lender.lend(False).device()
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
        here = self.__dlpack_device__()
        there = here if dl_device is None else (dl_device[0], dl_device[1])
        if there not in (here, HOST):
            raise BufferError(f"an array on device {here} can go to the host, but not to {there}")
        if there != here and copy is False:
            raise BufferError("an array on a GPU cannot go to the host without a copy")
        is_guarded = asks_for_order(stream, there)
        if copy or there != here:
            return self._lender.copy(is_guarded, there == HOST).to_dlpack(self._member)
        return self._lender.lend(is_guarded).to_dlpack(self._member)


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
