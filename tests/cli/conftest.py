from pathlib import Path

import pytest
from driver import ROOM


@pytest.fixture(autouse=True)
def folder_with_a_room(tmp_path, monkeypatch):
    """Every test starts in a folder of its own, which holds room.toml and nothing else."""
    monkeypatch.chdir(tmp_path)
    Path("room.toml").write_text(ROOM)
