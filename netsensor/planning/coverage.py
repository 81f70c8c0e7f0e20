"""The unexplained ports that matter: those from which more traffic would reach a target."""

from collections.abc import Sequence
from dataclasses import dataclass

from netsensor.errors import IncompleteTopologyError
from netsensor.notes import some
from netsensor.planning.scenario import Scenario
from netsensor.solver.flow.closure import Closure
from netsensor.solver.problem import Sensors
from netsensor.topology.model import PortAccount, Topology
from netsensor.units import format_rate


@dataclass(frozen=True)
class Coverage:
    ports: int
    unexplained: int
    unexplained_bps: int  # of those whose speed is known
    held: int

    @classmethod
    def of(cls, topology: Topology) -> "Coverage | None":
        """None where nothing listed its ports."""
        if topology.ports is None:
            return None
        speeds = [port.bps for port in topology.ports if port.state == "unexplained"]
        held = sum(port.held for port in topology.ports)
        return cls(len(topology.ports), len(speeds), sum(filter(None, speeds)), held)


def open_ports(scenario: Scenario, sensors: Sensors, survive: int = 0) -> tuple[PortAccount, ...]:
    """Those that raise the worst target's attack come first, and among them the fastest."""
    if not (unexplained := scenario.network.unexplained):
        return ()
    known, worst = scenario.flows.knowing(sensors), scenario.worst_case.knowing(sensors)
    closure, harm = Closure(worst.graph, sensors), dict[int, int]()
    for target, figure in enumerate(known.values(sensors, survive)):
        state, flow = worst.fork().worst(target, closure, survive)
        if flow.value > figure:
            reach = known.within_reach(state, sensors)
            closed = closure.without(state.failed) if state.failed else closure.closed
            near = [edge for edge in unexplained if known.problem.edges[edge].a in reach]
            # A port with a box on it can still raise the risk of its router.
            for edge in [edge for edge in near if worst.graph.middle(edge) not in closed] or near:
                harm[edge] = max(flow.value, harm.get(edge, 0))
    speeds = worst.problem.edges
    return tuple(
        unexplained[edge] for edge in sorted(harm, key=lambda edge: (-harm[edge], -speeds[edge].bps, edge))
    )


def named(ports: Sequence[PortAccount], most: int = 5) -> str:
    return some(
        [f"{port.label} ({format_rate(port.bps) if port.bps else 'unknown speed'})" for port in ports], most
    )


def refuse_if_open(scenario: Scenario, ports: Sequence[PortAccount]) -> None:
    if ports and scenario.rules.unexplained_ports == "refuse":
        raise IncompleteTopologyError(
            f"more could reach a target through unexplained ports, and the policy says to refuse: "
            f"{named(ports, 10)}. "
            "`netsensor ports --suggest` helps to settle them."
        )
