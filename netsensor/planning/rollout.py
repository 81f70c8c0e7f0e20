"""The order in which to carry out a plan, and how to go back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from netsensor.planning.cables import Cable
from netsensor.planning.changes import Action, Change
from netsensor.planning.scenario import Scenario
from netsensor.solver.problem import Site

_MOST_TO_COMPARE = 12  # choosing the best next step costs a max flow for each candidate
_ORDER: tuple[Action, ...] = ("add", "recable", "move", "remove")


@dataclass(frozen=True)
class Splice:
    """A box goes inline on one link, or comes off it."""

    inserted: bool
    node: str
    cable: Cable
    before: int  # the worst attack, in bit/s
    after: int

    def undone(self) -> "Splice":
        return Splice(not self.inserted, self.node, self.cable, self.after, self.before)


@dataclass(frozen=True)
class Step:
    change: Change
    before: int  # the worst attack, in bit/s
    during: int  # while a box is off its old links and not yet on its new ones
    after: int
    exposed: tuple[str, ...]  # the targets that get more during the step than before or after it
    splices: tuple[Splice, ...] = ()  # where its links are known

    @property
    def has_gap(self) -> bool:
        return self.change.action in ("move", "recable")

    @property
    def dips(self) -> bool:
        return self.has_gap and self.during > self.before


def rollout(scenario: Scenario, work: Sequence[Change]) -> list[Step]:
    """Adds, new cabling, moves, then removals; of each kind, next the step that exposes the targets least."""
    rack = _Rack(scenario, work)
    steps = []
    for action in _ORDER:
        pending = [change for change in work if change.action == action]
        while pending:
            candidates = pending if len(pending) <= _MOST_TO_COMPARE else pending[:1]
            step = min(map(rack.step, candidates), key=lambda each: (each.during, each.after))
            steps.append(replace(step, splices=tuple(rack.splices(step))))
            pending.remove(step.change)
            rack.sites[step.change.box] = scenario.site_after(step.change)
    return steps


def rollback(steps: Sequence[Step]) -> list[Step]:
    opposite: dict[Action, Action] = {"add": "remove", "remove": "add"}

    def undone(step: Step) -> Step:
        change, old = step.change, step.change.old_cables
        action = opposite.get(change.action, change.action)
        back = Change(
            action, change.box, change.after, change.before, None, old is None, old or (), change.cables
        )
        splices = tuple(splice.undone() for splice in reversed(step.splices))
        return Step(back, step.after, step.during, step.before, step.exposed, splices)

    return [undone(step) for step in reversed(steps)]


class _Rack:
    """Where every box stands, part of the way through the work."""

    def __init__(self, scenario: Scenario, work: Sequence[Change]) -> None:
        self.scenario = scenario
        self.sites: dict[str, Site | None] = dict(scenario.deployment.sites)
        every = [*self.sites.values(), *map(scenario.site_after, work)]
        self.flows = scenario.flows.knowing([site for site in every if site])

    def step(self, change: Change) -> Step:
        old, new = self.sites.get(change.box), self.scenario.site_after(change)
        before, during, after = (self._attacks(change.box, site) for site in (old, _common(old, new), new))
        names = enumerate(self.scenario.targets)
        exposed = tuple(name for at, name in names if during[at] > max(before[at], after[at]))
        return Step(change, max(before), max(during), max(after), exposed)

    def splices(self, step: Step) -> Iterator[Splice]:
        box, worst = step.change.box, step.before
        old, new = self.sites.get(box), self.scenario.site_after(step.change)
        kept = common.edges if (common := _common(old, new)) else ()
        for inserted, site in (False, old), (True, new):
            if site and not site.whole:
                node, edges = self.scenario.names[site.node], set(kept if inserted else site.edges)
                for edge in (edge for edge in site.edges if edge not in kept):
                    edges ^= {edge}
                    after = max(self._attacks(box, site._replace(edges=tuple(sorted(edges)))))
                    yield Splice(inserted, node, self.scenario.network.cables.at(node)[edge], worst, after)
                    worst = after
            worst = step.during

    def _attacks(self, box: str, site: Site | None) -> tuple[int, ...]:
        return self.flows.values({each for each in (self.sites | {box: site}).values() if each})


def _common(old: Site | None, new: Site | None) -> Site | None:
    """What a box goes on closing while it is cabled anew."""
    if old and new and old.node == new.node:
        return old._replace(edges=tuple(edge for edge in old.edges if edge in new.edges))
    return None
