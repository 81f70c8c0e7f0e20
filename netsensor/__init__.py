"""Provably best placement of DDoS sensors. Only these names, and `netsensor.plugins`, are public."""

from netsensor.api import PlanResult, load_topology, plan
from netsensor.errors import IncompleteTopologyError, NetsensorError
from netsensor.version import __version__

__all__ = ["IncompleteTopologyError", "NetsensorError", "PlanResult", "__version__", "load_topology", "plan"]
