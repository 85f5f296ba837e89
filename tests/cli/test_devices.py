"""Choosing a GPU, on the stand-in for the CUDA runtime."""

import re

import pytest
from driver import Command, without_gpu

two_gpus = Command("throng-emulated", THRONG_STANDIN_DEVICES="2")


def test_info_lists_the_gpus():
    assert re.findall(r"(?m)^GPU (\d) +Emulated", two_gpus("info").stdout) == ["0", "1"]
    assert "\nGPU" not in without_gpu("info").stdout


@pytest.mark.parametrize(
    "line",
    [
        "run room.toml --duration 0.2",
        "verify room.toml --duration 0.2",
        "bench --people 50 --steps 1",
    ],
)
def test_the_chosen_gpu_is_used_and_named(line):
    done = two_gpus(*line.split(), "--device", 1)
    assert "GPU 1" in done.stdout + done.stderr


@pytest.mark.parametrize("command", ["run", "verify", "bench", "view", "render -o still.png"])
def test_a_gpu_that_does_not_exist_is_refused_with_those_that_do(command):
    line = [*command.split(), "room.toml", "--device", 2]
    assert re.search("no GPU 2: 0 is Emulated .*, 1 is Emulated", two_gpus.refusal(*line))
    assert "no GPU 2: " in without_gpu.refusal(*line)


@pytest.mark.parametrize("line", ["run room.toml --duration 0.2", "bench --people 50 --steps 1"])
def test_auto_warns_and_takes_the_cpu_if_the_gpu_is_full_and_cuda_fails(line):
    full = Command("throng-emulated", THRONG_STANDIN_MEMORY_MB="0")
    assert re.search("warning: .* on cpu: the GPU is out of memory", full(*line.split()).stderr)
    assert "out of memory" in full(*line.split(), "--backend", "cuda", status=1).stderr


def test_the_cpu_back_end_ignores_the_choice_of_gpu():
    without_gpu("run", "room.toml", "--duration", 0.2, "--backend", "cpu", "--device", 0)
