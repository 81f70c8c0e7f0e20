"""Fixtures that the tests of collecting and of the collectors share."""

import pytest

from tests.lab.agents import Agents
from tests.lab.scripted import Scripted
from tests.lab.workspace import Space


@pytest.fixture
def space(tmp_path, cli):
    return Space(tmp_path, cli)


@pytest.fixture
def agents():
    with Agents() as running:
        yield running


@pytest.fixture
def net(space, monkeypatch):
    return Scripted(space, monkeypatch)
