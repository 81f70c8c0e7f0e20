"""What differs between two topologies, deployments or plans."""

from netsensor.planning.compare.networks import compare_deployments, compare_topologies
from netsensor.planning.compare.plans import compare_plans

__all__ = ["compare_deployments", "compare_plans", "compare_topologies"]
