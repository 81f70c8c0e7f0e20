from tests.lab.fixtures import agents, space

__all__ = ["agents", "space"]
