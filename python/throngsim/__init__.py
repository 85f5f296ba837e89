"""Throng, a crowd simulator. Lengths are metres, and times are seconds."""

from throngsim._cache import Cache
from throngsim._frame import Activity, DeviceArray, Frame, Instances
from throngsim._native import Error, InputError
from throngsim._scene import Attribute, Crowd, Scene, SceneInfo
from throngsim._simulation import Counts, Simulation

__all__ = [
    "Activity",
    "Attribute",
    "Cache",
    "Counts",
    "Crowd",
    "DeviceArray",
    "Error",
    "Frame",
    "InputError",
    "Instances",
    "Scene",
    "SceneInfo",
    "Simulation",
]
