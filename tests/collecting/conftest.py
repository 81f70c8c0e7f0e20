from tests.lab.fixtures import agents, net, space

__all__ = ["agents", "net", "space"]
