import pytest

from tests.collecting.plant import Plant
from tests.lab.fixtures import agents, net, space

__all__ = ["agents", "net", "space"]


@pytest.fixture
def plant():
    return Plant()
