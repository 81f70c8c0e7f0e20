"""A topology under a policy, numbered for the solver."""

from collections.abc import Iterable
from dataclasses import replace

from netsensor.names import name_key
from netsensor.planning.cables import UNKNOWN, Cables
from netsensor.planning.inputs import Inputs
from netsensor.policy.apply import apply_policy
from netsensor.policy.routing import with_known_metrics
from netsensor.policy.transform import build_problem, in_order, with_known_speeds
from netsensor.solver.problem import Edge
from netsensor.topology.model import Link
from netsensor.units import MAX_BPS

UNBOUNDED = MAX_BPS  # stands for the speed of a port that gives none


class NumberedNetwork:
    """Each unexplained port is one more edge, which carries nothing in `known` and its speed in `worst`."""

    def __init__(self, inputs: Inputs, routed: bool) -> None:
        policy = inputs.files.policy
        self.topology = with_known_speeds(inputs.topology, policy)
        self.policy = apply_policy(policy, self.topology.nodes)
        if routed:
            self.topology = with_known_metrics(self.topology, policy, self.policy.sources)
        self.names = sorted(self.topology.nodes)
        self.number = {name: number for number, name in enumerate(self.names)}
        pairs = in_order(self.topology.links, self.number, routed)
        accounts = [account for account in self.topology.ports or () if account.device in self.number]
        unexplained = sorted(
            (each for each in accounts if each.state == "unexplained"), key=lambda each: each.label
        )
        self.unexplained = dict(enumerate(unexplained, len(pairs)))  # by edge
        loose = [Link(each.device, UNKNOWN, each.bps, each.bps, each.port) for each in unexplained]
        self.cables = Cables([*(link for _, link in pairs), *loose], accounts)
        edges = [edge for edge, _ in pairs]
        beyond = [Edge(self.number[link.a], len(self.names), *[link.bps or UNBOUNDED] * 2) for link in loose]
        self.worst = build_problem(edges + beyond, self.policy, self.number)
        self.known = self.worst
        if beyond:
            idle = [edge._replace(bps=0, reverse_bps=0) for edge in beyond]
            self.known = replace(build_problem(edges + idle, self.policy, self.number), size=self.worst.size)
            self.names.append(UNKNOWN)

    def numbers(self, names: Iterable[str]) -> frozenset[int]:
        return frozenset(self.number[name] for name in names)

    def find(self, spelling: str) -> str | None:
        if spelling in self.number:
            return spelling
        alike = [name for name in self.number if name_key(name) == name_key(spelling)]
        return alike[0] if len(alike) == 1 else None
