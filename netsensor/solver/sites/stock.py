"""Where the boxes of a model come from: bought, or owned and then kept, cabled anew or moved.

keep[b] + recable[b] + leave[b] <= 1                          for each owned box; = 1 if it is pinned
boxes of model m cabled at v = bought + moved + recabled       for each node and model
sum of moved[m] <= sum of leave[b]                            over the owned boxes of model m
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from netsensor.solver.backends.linear import Model
from netsensor.solver.problem import NONE, Catalogue, Problem, Sensors, Site
from netsensor.solver.sites.base import Choice


class Stock:
    def __init__(
        self, model: Model, choice: Choice, problem: Problem, catalogue: Catalogue, fixed: Sensors
    ) -> None:
        self.model, self.choice, self.problem, self.catalogue = model, choice, problem, catalogue
        busy = {site.box for site in fixed}
        self.owned = [site for box, site in problem.owned.items() if box not in busy]
        self.required = problem.required - {site.node for site in fixed}
        self.owed = self.required.union(site.node for site in self.owned if site.box in catalogue.pinned)
        self.keep: dict[Site, int] = {}
        self._leave: dict[Site, int] = {}
        self._fates: dict[Site, list[int]] = {site: [] for site in self.owned}
        self._sources: dict[tuple[int, int], list[int]] = defaultdict(list)  # by node and model
        self._moves: dict[int, list[int]] = defaultdict(list)  # by model
        for site in self.owned:
            if site.node in problem.allowed or site.box in catalogue.pinned:
                self.keep[site] = self._weighed(site)
                self._fates[site].append(self.keep[site])
            if site.box not in catalogue.pinned and site.model != NONE:
                self._leave[site] = model.variable()
                self._fates[site].append(self._leave[site])

    def models_at(self, node: int) -> list[int]:
        if node in self.problem.allowed:
            return list(range(len(self.catalogue.products)))
        return sorted({site.model for site in self.keep if site.node == node} - {NONE})

    def is_owned(self, model: int) -> bool:
        return any(site.model == model for site in self.owned)

    def provide(self, node: int, model: int, boxes: Sequence[int]) -> None:
        """Each of the variables `boxes` stands for a box of this model with new cables at this node."""
        new, sources = Site(node, False, (), model), self._sources[node, model]
        if not self.is_owned(model):
            self.choice.weighed |= dict.fromkeys(boxes, new)
            sources += boxes
            return
        for site in self.keep:
            if (site.node, site.model) == (node, model):
                sources.append(self._weighed(site._replace(edges=(NONE,))))
                self._fates[site].append(sources[-1])
        if node in self.problem.allowed:
            afar = [site for site in self._leave if site.model == model and site.node != node]
            moved = self._in_order(site._replace(node=node) for site in afar[: len(boxes)])
            self._moves[model] += moved
            sources += moved + self._in_order([new] * len(boxes))
        balance = dict.fromkeys(sources, 1) | dict.fromkeys(boxes, -1)
        self.model.at_least(balance, 0)
        self.model.at_most(balance, 0)

    def finish(self) -> None:
        for site, fates in self._fates.items():
            self.model.at_most(dict.fromkeys(fates, 1), 1)
            if site.box in self.catalogue.pinned:
                self.model.clauses.append(fates)
        for model, moves in self._moves.items():
            leaving = {variable: 1 for site, variable in self._leave.items() if site.model == model}
            self.model.at_least(leaving | dict.fromkeys(moves, -1), 0)
        for node in sorted(self.required):
            self.model.clauses.append(
                [each for each, site in self.choice.weighed.items() if site.node == node]
            )

    def read(self, values: Sequence[int], cabled: Iterable[Site]) -> Sensors:
        sensors = {site for site, variable in self.keep.items() if values[variable]}
        leaving = [site for site, variable in self._leave.items() if values[variable]]
        unused = {key: [each for each in sources if values[each]] for key, sources in self._sources.items()}
        for site in cabled:
            box = self.choice.weighed[unused[site.node, site.model].pop()].box
            if box != NONE and self.problem.owned[box].node != site.node:
                mover = next(each for each in leaving if each.model == site.model)
                leaving.remove(mover)
                box = mover.box
            sensors.add(site._replace(box=box))
        return frozenset(sensors)

    def _weighed(self, site: Site) -> int:
        self.choice.weighed[variable := self.model.variable()] = site
        return variable

    def _in_order(self, sites: Iterable[Site]) -> list[int]:
        variables = [self._weighed(site) for site in sites]
        self.model.clauses += [[first, ~second] for first, second in pairwise(variables)]
        return variables
