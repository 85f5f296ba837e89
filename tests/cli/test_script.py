"""./throng, in a toy checkout with the real CMake and Ninja and a mock of apt."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from driver import PATIENCE, ROOT

PROJECT = """\
cmake_minimum_required(VERSION 3.25)
project(toy NONE)
option(THRONG_TESTS "" ON)
add_custom_command(OUTPUT built DEPENDS source
  COMMAND sleep 0.2
  COMMAND cp ${CMAKE_SOURCE_DIR}/source throng
  COMMAND echo once >> built)
add_custom_target(throng DEPENDS built)
"""

# The file `missing` lists the packages that are not installed.
MOCKS = {
    "dpkg-query": 'shift 3; printf "installed %s\\n" "$@" | grep -vwFf "$MOCK/missing"',
    "apt-get": 'echo "$*" >>"$MOCK/log"; echo chatter; [[ $* != *install* ]] || : >"$MOCK/missing"',
    "sudo": 'echo sudo >>"$MOCK/log"; exec "$@"',
    "id": "echo 0",
}


def write_program(path, body):
    path = Path(path)
    path.write_text(f"#!/bin/bash\n{body}\n")
    path.chmod(0o755)


@pytest.fixture(autouse=True)
def toy_checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "requirements", "toy project/requirements")
    shutil.copy(ROOT / "throng", "toy project")
    Path("toy project/CMakeLists.txt").write_text(PROJECT)
    write_program("toy project/source", 'printf "%s|" "$PWD" "$@"')
    Path("mock").mkdir()
    Path("mock/missing").touch()
    for name, body in MOCKS.items():
        write_program(f"mock/{name}", body)
    monkeypatch.setenv("MOCK", str(tmp_path / "mock"))
    monkeypatch.setenv("PATH", str(tmp_path / "mock"), prepend=os.pathsep)
    monkeypatch.delenv("THRONG_WERROR", raising=False)


def script(*arguments, checkout="toy project"):
    line = [f"{checkout}/throng", *arguments]
    return subprocess.run(line, capture_output=True, text=True, timeout=PATIENCE)


def test_it_builds_once_then_runs_quietly_in_the_callers_folder():
    first, second = script("run", "my scene.toml"), script("run", "my scene.toml")
    assert first.stdout == second.stdout == f"{Path.cwd()}|run|my scene.toml|"
    assert "building" in first.stderr
    assert second.stderr == ""
    assert not Path("mock/log").exists()


def test_it_rebuilds_what_has_changed_and_passes_the_exit_status_on():
    script()
    write_program("toy project/source", "exit 2")
    assert script().returncode == 2


def test_a_failed_build_does_not_run_the_old_command():
    script()
    Path("toy project/source").unlink()
    done = script()
    assert (done.returncode, done.stdout) == (1, "")


def test_a_copied_checkout_builds_its_own_sources():
    script()
    shutil.copytree("toy project", "copy")
    write_program("copy/source", "echo copy")
    assert script(checkout="copy").stdout == "copy\n"


def test_two_at_once_build_once():
    both = [subprocess.Popen(["toy project/throng"]) for _ in range(2)]
    assert [process.wait(PATIENCE) for process in both] == [0, 0]
    assert Path("toy project/build/built").read_text() == "once\n"


@pytest.mark.parametrize(("user", "sudos"), [(0, 0), (1000, 2)])
def test_it_installs_only_what_the_command_lacks_and_says_so(user, sudos):
    write_program("mock/id", f"echo {user}")
    Path("mock/missing").write_text("libfmt-dev\nlibgtest-dev\n")
    done = script()
    calls = Path("mock/log").read_text().splitlines()
    update, install = (call for call in calls if call != "sudo")
    assert update.endswith(" update")
    assert install.endswith(" install -y --no-install-recommends libfmt-dev")
    assert calls.count("sudo") == sudos
    assert "apt-get: libfmt-dev" in done.stderr
    assert done.stdout == f"{Path.cwd()}|"


def test_a_failed_install_names_the_packages():
    write_program("mock/apt-get", "exit 100")
    Path("mock/missing").write_text("libfmt-dev\n")
    done = script()
    assert done.returncode == 1
    assert "as root, then try again: libfmt-dev" in done.stderr
