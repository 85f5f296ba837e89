"""Takes a DLPack capsule apart as a GPU library would, on the stand-in for the CUDA runtime."""

import ctypes

import numpy as np
import throngsim


class Tensor(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_void_p),
        ("device", ctypes.c_int * 2),
        ("ndim", ctypes.c_int),
        ("dtype", ctypes.c_uint8 * 4),
        ("shape", ctypes.POINTER(ctypes.c_int64)),
        ("strides", ctypes.POINTER(ctypes.c_int64)),
    )


scene = throngsim.Scene.build(
    duration=5,
    world={"walkable": "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"},
    crowd=[{"count": 20, "heading": [1, 1]}],
)
run = throngsim.Simulation(scene, backend="cuda")
assert run.device == 0
view = run.instances().velocity
capsule = view.__dlpack__(stream=1)
ctypes.pythonapi.PyCapsule_GetPointer.restype = ctypes.POINTER(Tensor)
tensor = ctypes.pythonapi.PyCapsule_GetPointer(ctypes.py_object(capsule), b"dltensor").contents
assert view.__dlpack_device__() == tuple(tensor.device) == (2, 0)
assert (tensor.shape[:2], tensor.strides[:2], tensor.dtype[:2]) == ([20, 2], [14, 1], [2, 32])

run.step(10)
run.instances()
host = np.zeros((20, 14), "f4")
copy = ctypes.CDLL(throngsim._native.__file__).copy_from_device
assert (
    copy(
        ctypes.c_void_p(host.ctypes.data),
        ctypes.c_void_p(tensor.data),
        ctypes.c_size_t(host.nbytes - 48),
    )
    == 0
)
assert host[:, :2].any()
assert np.array_equal(host[:, :2], run.frame().velocity)
