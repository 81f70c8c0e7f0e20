"""The difference between the boxes in service and a placement."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from netsensor.planning.box_names import BoxNames
from netsensor.planning.cables import Cable
from netsensor.planning.changes import ACTIONS, Action, Change
from netsensor.planning.scenario import Scenario
from netsensor.planning.sensors import load_on
from netsensor.solver.problem import NONE, Sensors, Site
from netsensor.topology.equipment import Box


class WorkOrder:
    def __init__(self, scenario: Scenario, sensors: Sensors) -> None:
        self.scenario, self.sensors, self.deployment = scenario, sensors, scenario.deployment
        self.new_names = BoxNames(
            (*self.deployment.boxes, *self.deployment.unlocated), scenario.topology.nodes
        )

    def of_boxes(self, spare: Sensors) -> tuple[Change, ...]:
        """Under a catalogue the solver has said which box goes where."""
        owned, changes = {site.box: site for site in self.sensors if site.box != NONE}, []
        for box in self.deployment.boxes:
            today = self.deployment.sites[box.name]
            site = owned.get(today.box)
            action: Action = "spare" if site in spare else "keep"
            if site != today:
                action = "remove" if site is None else "recable" if site.node == today.node else "move"
            changes.append(self._change(action, box, site))
        changes += [self._change("add", None, site) for site in sorted(self.sensors) if site.box == NONE]
        return self._in_order(changes)

    def of_nodes(self, needed: Mapping[Site, tuple[int, ...]], spare_changes: float) -> tuple[Change, ...]:
        """`needed` are the edges that each sensor must inspect."""
        at_node, sites = {site.node: site for site in self.sensors}, self.deployment.sites
        changes, leaving, served = [], [], {site.node for site in self.sensors & self.scenario.today}
        for box in self.deployment.boxes:
            today = sites[box.name]
            if (site := at_node.get(today.node)) is None:
                leaving.append(box)
            elif today.node in served:
                changes.append(self._change("keep", box, today, needed[site] if today.whole else None))
            else:
                served.add(today.node)
                changes += self._widened(box, site, needed[site])
        arriving = sorted(site for site in self.sensors if site.node not in served)
        for box, site in self._moves(leaving, arriving, spare_changes).items():
            leaving.remove(box)
            arriving.remove(site)
            changes.append(self._change("move", box, site, needed[site]))
        changes += [self._change("add", None, site, needed[site]) for site in arriving]
        return self._in_order([*changes, *(self._change("remove", box, None) for box in leaving)])

    def _widened(self, box: Box, site: Site, needed: Iterable[int]) -> list[Change]:
        """The links that a box lacks go to a new one beside it, unless it copes with them."""
        today = self.deployment.sites[box.name]
        lacking = tuple(edge for edge in needed if edge not in today.edges)
        wider, kept = (
            today._replace(edges=tuple(sorted(today.edges + lacking))),
            self._change("keep", box, today),
        )
        if not lacking:
            return [kept]
        if box.throughput_bps is not None:
            sensors = self.sensors - {site} | {wider}
            if load_on(self.scenario.judged.knowing(sensors), wider, sensors) > box.throughput_bps:
                return [kept, self._change("add", None, today._replace(edges=lacking))]
        return [self._change("recable", box, wider)]

    def _moves(self, leaving: list[Box], arriving: list[Site], spare_changes: float) -> dict[Box, Site]:
        """A box goes only where it copes, and within its own site if that leaves no other without a place.

        A new box in its place is a change more, so a cap on changes can force a move all the same.
        """
        scenario, nodes = self.scenario, self.scenario.topology.nodes
        rated = any(box.throughput_bps is not None for box in leaving)
        loads = {site: scenario.judged.load(site, self.sensors) if rated else 0 for site in arriving}
        largest_first = sorted(leaving, key=lambda box: -(box.throughput_bps or 0))
        heaviest_first = sorted(arriving, key=lambda site: -loads[site])

        def copes(box: Box, site: Site) -> bool:
            return box.throughput_bps is None or loads[site] <= box.throughput_bps

        def completed(moves: dict[Box, Site], suits: Callable[[Box, Site], bool] = copes) -> dict[Box, Site]:
            """With as many more moves as can be made."""
            moves, free = dict(moves), [site for site in heaviest_first if site not in moves.values()]
            for box in largest_first:
                if box not in moves and (site := next((each for each in free if suits(box, each)), None)):
                    free.remove(site)
                    moves[box] = site
            return moves

        moves, most = dict[Box, Site](), len(completed({}))
        for box in largest_first:
            near = (
                site for site in arriving if nodes[box.node].site == nodes[scenario.names[site.node]].site
            )
            trials = (moves | {box: site} for site in near if copes(box, site) and site not in moves.values())
            moves = next((trial for trial in trials if not rated or len(completed(trial)) == most), moves)
        moves = completed(moves)
        forced = list(completed(moves, lambda *_: True).items())
        return dict(forced[: int(max(len(moves), len(forced) - spare_changes))])

    def _change(
        self, action: Action, box: Box | None, site: Site | None, edges: Iterable[int] | None = None
    ) -> Change:
        scenario, models = self.scenario, self.deployment.models
        after = None if site is None else scenario.names[site.node]
        change = Change(
            action, box.name if box else self.new_names.take(after or ""), box.node if box else None, after
        )
        if box and not (today := self.deployment.sites[box.name]).whole:
            change = replace(change, old_cables=self._cables(today.node, today.edges))
        if site is None:
            return replace(change, model=box.model if box else None)
        return replace(
            change,
            model=box.model if box else models[site.model].model if models else None,
            # A box whose ports were listed has them listed after the change too.
            whole=site.whole and change.old_cables is None,
            cables=self._cables(site.node, site.edges if edges is None else edges),
            price=Fraction(scenario.flows.problem.price(site)) if models else None,
        )

    def _cables(self, node: int, edges: Iterable[int]) -> tuple[Cable, ...]:
        cables = self.scenario.network.cables.at(self.scenario.names[node])
        return tuple(sorted((cables[edge] for edge in edges), key=lambda cable: cable.name))

    def _in_order(self, changes: list[Change]) -> tuple[Change, ...]:
        changes += [Change("unlocated", box.name, box.node, box.node) for box in self.deployment.unlocated]
        return tuple(
            sorted(changes, key=lambda change: (ACTIONS.index(change.action), len(change.box), change.box))
        )
