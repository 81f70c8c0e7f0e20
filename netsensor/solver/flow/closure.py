"""The vertices that a placement closes, and which sensors close each."""

from collections.abc import Iterable, Set

from netsensor.solver.flow.graph import Graph
from netsensor.solver.problem import Site


class Closure:
    def __init__(self, graph: Graph, sensors: Iterable[Site] = ()) -> None:
        self.graph = graph
        self._closers: dict[int, tuple[Site, ...]] = {}
        self.closed: Set[int] = self._closers.keys()
        self.sensors: set[Site] = set()
        for site in sensors:
            self.add(site)

    def add(self, site: Site) -> None:
        self.sensors.add(site)
        for vertex in self.graph.closed_by(site):
            self._closers[vertex] = (*self._closers.get(vertex, ()), site)

    def remove(self, site: Site) -> None:
        self.sensors.remove(site)
        for vertex in self.graph.closed_by(site):
            if others := tuple(each for each in self._closers.pop(vertex) if each != site):
                self._closers[vertex] = others

    def swap(self, old: Site | None, new: Site | None) -> None:
        if old:
            self.remove(old)
        if new:
            self.add(new)

    def closers(self, vertices: Iterable[int]) -> set[Site]:
        return {site for vertex in vertices for site in self._closers.get(vertex, ())}

    def without(self, failed: Site) -> Set[int]:
        opened = {vertex for vertex in self.graph.closed_by(failed) if len(self._closers[vertex]) == 1}
        return self._closers.keys() - opened
