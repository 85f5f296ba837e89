"""Takes DLPack capsules apart as a GPU library would, on the stand-in for the CUDA runtime.

test_package.py runs this with the package that is built on the stand-in, and with two GPUs.
"""

import ctypes
from ctypes import c_size_t, c_void_p

import numpy as np
import pytest
import throngsim

cuda = ctypes.CDLL(throngsim._native.__file__)
ctypes.pythonapi.PyCapsule_GetPointer.restype = c_void_p
SCENE = throngsim.Scene.build(
    duration=5,
    world={"walkable": "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"},
    crowd=[{"count": 20, "heading": [1, 1]}],
)


class Tensor(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_void_p),
        ("device", ctypes.c_int * 2),
        ("ndim", ctypes.c_int),
        ("dtype", ctypes.c_uint8 * 4),
        ("shape", ctypes.POINTER(ctypes.c_int64)),
        ("strides", ctypes.POINTER(ctypes.c_int64)),
    )


def tensor_in(capsule):
    pointer = ctypes.pythonapi.PyCapsule_GetPointer(ctypes.py_object(capsule), b"dltensor")
    return Tensor.from_address(pointer)


def new_stream():
    stream = c_void_p()
    assert cuda.create_stream(ctypes.byref(stream)) == 0
    return stream.value


def queue_read(capsule, stream):
    """The velocities, which arrive when the stream gets that far."""
    host = np.zeros((20, 14), "f4")
    data, size = c_void_p(tensor_in(capsule).data), c_size_t(host.nbytes - 48)
    assert cuda.queue_read(c_void_p(host.ctypes.data), data, size, c_void_p(stream)) == 0
    return host[:, :2]


def read(capsule):
    stream = new_stream()
    host = queue_read(capsule, stream)
    assert cuda.destroy_stream(c_void_p(stream)) == 0
    return host


@pytest.fixture
def run():
    cuda.set_device(0)
    simulation = throngsim.Simulation(SCENE, backend="cuda")
    simulation.step(2)
    return simulation


def test_a_view_is_of_device_memory_that_each_call_refills(run):
    view = run.instances().velocity
    capsule = view.__dlpack__(stream=1)
    tensor = tensor_in(capsule)
    assert view.__dlpack_device__() == tuple(tensor.device) == (2, 0)
    assert (tensor.shape[:2], tensor.strides[:2], tensor.dtype[:2]) == ([20, 2], [14, 1], [2, 32])
    run.step(10)
    run.instances()
    assert read(capsule).any()
    assert np.array_equal(read(capsule), run.frame().velocity)


def test_a_view_names_the_gpu_of_its_run(run):
    second = throngsim.Simulation(SCENE, device=1)
    second.step(2)
    view = second.instances().velocity
    capsule = view.__dlpack__()
    assert second.device == 1
    assert view.__dlpack_device__() == tuple(tensor_in(capsule).device) == (2, 1)
    cuda.set_device(1)
    assert np.array_equal(read(capsule), run.frame().velocity)
    with pytest.raises(throngsim.InputError, match="no GPU 2: 0 is"):
        throngsim.Simulation(SCENE, device=2)


@pytest.mark.parametrize("is_kept", [True, False])
@pytest.mark.parametrize("named", [None, 0, 1, 2, "own", -1])
def test_a_refill_waits_for_the_consumers_stream_unless_told_not_to(run, named, is_kept):
    stream = new_stream() if named in ("own", -1) else named
    capsule = run.instances().velocity.__dlpack__(stream=stream if named == "own" else named)
    before = run.frame().velocity
    seen = queue_read(capsule, stream)
    if not is_kept:
        del capsule
    run.step(10)
    run.instances()
    assert cuda.wait_for(c_void_p(stream)) == 0
    assert np.array_equal(seen, run.frame().velocity if named == -1 else before)


def test_a_stream_may_go_before_its_views_do(run):
    stream = new_stream()
    capsule = run.instances().velocity.__dlpack__(stream=stream)
    cuda.destroy_stream(c_void_p(stream))
    run.step(10)
    run.instances()
    assert np.array_equal(read(capsule), run.frame().velocity)


@pytest.mark.parametrize("stream", [-2, 2**64, "fast"])
def test_other_streams_are_refused(run, stream):
    with pytest.raises(ValueError, match="stream must be None, -1"):
        run.instances().velocity.__dlpack__(stream=stream)


def test_copies_stay_as_they_were_on_the_gpu_or_the_host(run):
    view, before = run.instances().velocity, run.frame().velocity
    on_gpu, on_host = view.__dlpack__(copy=True), view.__dlpack__(dl_device=(1, 0))
    run.step(10)
    run.instances()
    assert (tuple(tensor_in(on_gpu).device), tuple(tensor_in(on_host).device)) == ((2, 0), (1, 0))
    words = (ctypes.c_float * (19 * 14 + 2)).from_address(tensor_in(on_host).data)
    assert np.array_equal(np.transpose([words[::14], words[1::14]]), before)
    # The copy's memory outlasts what is queued on it.
    seen = queue_read(on_gpu, None)
    del on_gpu
    assert np.array_equal(seen, before)
    for options in ({"dl_device": (1, 0), "copy": False}, {"dl_device": (2, 1)}):
        with pytest.raises(BufferError):
            view.__dlpack__(**options)


def test_auto_warns_and_takes_the_cpu_if_cuda_fails_at_the_start():
    cuda.fail_call(30)
    with pytest.warns(RuntimeWarning, match="on cpu: CUDA failed while"):
        assert throngsim.Simulation(SCENE).backend == "cpu"
