"""One network under one policy, with exact flows for any set of sensors."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from netsensor.notes import Note
from netsensor.planning.caveats import attack_notes
from netsensor.planning.changes import Change
from netsensor.planning.deployment import Deployment, Standing, sensors_of
from netsensor.planning.inputs import Inputs
from netsensor.planning.numbering import NumberedNetwork
from netsensor.solver.flow.flows import Attack, Flows
from netsensor.solver.goal import Goal
from netsensor.solver.problem import NONE, Problem, Sensors, Site


def quality(worst: int, baseline: int) -> Fraction:
    """A worst case can exceed all that the known network carries; that is still 0."""
    return 1 - Fraction(min(worst, baseline), baseline) if baseline else Fraction(not worst)


class Scenario:
    def __init__(self, inputs: Inputs, goal: Goal | None = None) -> None:
        """Of the goal, only its routing counts, and whether today's boxes stay.

        On a partial topology they must.
        """
        goal = goal or Goal()
        self.inputs, self.rules = inputs, inputs.files.policy.rules
        self.routed = goal.routing == "igp"
        self.network = network = NumberedNetwork(inputs, self.routed)
        self.topology, self.policy, self.names = network.topology, network.policy, network.names
        self.targets = [target.name for target in self.policy.targets]
        self.deployment = Deployment(inputs, network)
        self.today: Sensors = frozenset(self.deployment.sensors)

        def flows(problem: Problem) -> Flows:
            problem = self.deployment.within(problem, goal.keep_deployed or inputs.partial)
            return Flows(replace(problem, link_failures=goal.link_failures if self.routed else None))

        self.flows = flows(network.known)
        self.worst_case = flows(network.worst) if network.unexplained else self.flows
        self.baseline = self.flows.baseline

    @property
    def judged(self) -> Flows:
        """The flows that a goal must hold for."""
        return self.worst_case if self.rules.unexplained_ports == "attack" else self.flows

    @cached_property
    def any_path(self) -> Flows:
        return Flows(replace(self.flows.problem, link_failures=None)) if self.routed else self.flows

    def attacks(
        self, sensors: Collection[Site], survive: int = 0, flows: Flows | None = None
    ) -> tuple[int, ...]:
        """Each target's maximum flow; with `survive`, under the sensor failure that is worst for it."""
        return (flows or self.flows).knowing(sensors).values(sensors, survive)

    def attack(self, target: int, sensors: Collection[Site]) -> Attack:
        """One maximum flow to one target, link by link."""
        return self.flows.knowing(sensors).attack(target, sensors)

    def nodes_of(self, sensors: Iterable[Site]) -> tuple[str, ...]:
        return tuple(sorted({self.names[site.node] for site in sensors}))

    def site_after(self, change: Change) -> Site | None:
        """Where a box stands once a change, perhaps from an earlier plan, is made.

        Lost links are left out.
        """
        if change.action == "unlocated" or change.after is None or change.after not in self.network.number:
            return None
        if self.topology.nodes[change.after].external:
            return None
        node, today = self.network.number[change.after], self.deployment.sites.get(change.box)
        if change.whole:
            return Site(node)
        edges, _ = self.network.cables.find(change.after, (cable.name for cable in change.cables))
        if today and (today.node, today.whole, today.edges) == (node, False, edges):
            return today
        return Site(
            node, False, edges, self.deployment.model_number(change.model), today.box if today else NONE
        )

    def sensors_after(self, changes: Sequence[Change]) -> Standing:
        sites = {change.box: site for change in changes if (site := self.site_after(change))}
        return sensors_of(sites, bool(self.rules.catalogue))

    def notes(self) -> tuple[Note, ...]:
        return (*self.topology.notes, *self.deployment.notes, *attack_notes(self.network, self.flows))
