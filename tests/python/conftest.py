"""Puts the package that the build leaves in build/python on the path."""

import sys

import pytest
from grounds import BUILD

sys.path.insert(0, str(BUILD / "python"))


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
