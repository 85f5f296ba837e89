"""throng-ptx as a command. tests/ptx has the rest."""

from pathlib import Path

import pytest
from driver import BUILD, Command, read_json, throng

pytestmark = pytest.mark.skipif(
    not (BUILD / "throng-ptx").exists(), reason="throng-ptx needs the CUDA Toolkit"
)
ptx = Command("throng-ptx", THRONG_STANDIN_ORDER="random:7")


def test_a_run_writes_what_the_cpu_does():
    ptx("run", "room.toml", "--duration", 2, "--backend", "cuda", "-o", "cuda.csv")
    throng("run", "room.toml", "--duration", 2, "--backend", "cpu", "-o", "cpu.csv")
    assert Path("cuda.csv").read_text() == Path("cpu.csv").read_text()


def test_a_still_without_interop_is_that_of_the_cpu():
    apart = Command("throng-ptx", THRONG_STANDIN_GPU="no-interop")
    still = ("render", "room.toml", "--frames", 1, "--size", "160x100", "--backend")
    apart(*still, "cuda", "-o", "cuda.png")
    throng(*still, "cpu", "-o", "cpu.png")
    assert Path("cuda.png").read_bytes() == Path("cpu.png").read_bytes()


def test_verify_finds_no_difference():
    said = ptx("verify", "room.toml", "--duration", 0.12, "--backend", "cuda").stdout
    assert "cuda" in said and "bit for bit" in said


def test_bench_counts_each_stage_and_a_whole_step_moves_far_less_than_they_do():
    plaza = ("bench", "--people", 4000, "--steps", 2, "--json")
    said = ptx(*plaza, "counts.json").stdout
    throng(*plaza, "times.json", "--backend", "cpu")
    counts = read_json("counts.json")
    assert counts["state_hash"] == read_json("times.json")["state_hash"]
    whole, stages = counts["whole_steps"], counts["stages"]
    for name, figures in [*whole.items(), *stages.items()]:
        assert f"\n{name:<16}{figures['launches']:>9.2f}" in said

    # Of each person, `walls` reads 6 words and writes 4.
    assert stages["walls"]["bytes"] == pytest.approx(40, abs=1)
    assert stages["bin"]["atomics"] == 1
    assert (whole["step"]["launches"], stages["step"]["launches"]) == (7, 12)

    # `reroute` works on the nodes of the world, of which a small plaza has many for each person.
    def of_people(table):
        return table["step"]["bytes"] - table["reroute"]["bytes"]

    assert of_people(whole) < 2 / 3 * of_people(stages)


def test_bench_refuses_a_run_that_is_over_after_the_warm_up():
    room = Path("room.toml")
    room.write_text(room.read_text().replace("60.0", "0.2"))
    assert "room.toml: nothing to count: the run is over" in ptx.refusal("bench", "room.toml")
