"""Small networks that stand for one target's attacks, and the reductions that shrink them further."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence, Set


class Subnet:
    """The network among the heads of `rows`, less the arcs that no attack needs."""

    def __init__(self, rows: Mapping[int, Mapping[int, int]], sink: int, supply: Mapping[int, int]) -> None:
        self.sink = sink
        self.supply = {v: supply[v] for v in rows if v != sink and supply.get(v)}
        self.tails = {v: {u: c for u, c in row.items() if u in rows and u != sink} for v, row in rows.items()}
        self.heads: dict[int, dict[int, int]] = {v: {} for v in self.tails}
        for head, row in self.tails.items():
            for tail, capacity in row.items():
                self.heads[tail][head] = capacity
        for node in sorted(self.supply):
            if self.floods(node):
                for tail in self.tails[node]:
                    del self.heads[tail][node]
                self.tails[node] = {}

    def floods(self, node: int) -> bool:
        """An attacker that fills all its links alone gains nothing from traffic that reaches it."""
        return node in self.supply and self.supply[node] >= sum(self.heads[node].values())

    def neighbours(self, node: int) -> set[int]:
        return self.tails[node].keys() | self.heads[node].keys()

    def guards(self, node: int) -> set[int]:
        """Neighbours that lie on every attack path through `node`."""
        if node == self.sink:
            return set()
        guards = set(self.heads[node]) if len(self.heads[node]) == 1 else set()
        if node not in self.supply:
            if len(neighbours := self.neighbours(node)) == 2:
                return neighbours
            if len(self.tails[node]) == 1:
                guards.update(self.tails[node])
        return guards

    def shrink(self, node: int, is_site: bool) -> set[int]:
        """Remove `node` if no flow can tell the difference, and return the neighbours that this affects."""
        if node == self.sink:
            return set()
        neighbours, tails, heads = self.neighbours(node), self.tails[node], self.heads[node]
        if node in self.supply:
            useless, plain = not heads, len(neighbours) == 1 and self.sink not in neighbours
        else:
            useless, plain = not heads or not tails or len(neighbours) == 1, len(neighbours) == 2
        if not useless and (is_site or not plain):
            return set()
        del self.tails[node], self.heads[node]
        for other in neighbours:
            self.tails[other].pop(node, None)
            self.heads[other].pop(node, None)
        supply = self.supply.pop(node, 0)
        for head, leaving in heads.items():
            if supply:
                self.supply[head] = self.supply.get(head, 0) + min(supply, leaving)
            for tail in tails.keys() - {head}:
                joined = self.tails[head].get(tail, 0) + min(tails[tail], leaving)
                self.tails[head][tail] = self.heads[tail][head] = joined
        return neighbours


def reduce(
    subnets: Iterable[Subnet],
    sites: Set[int],
    kept_anyway: Set[int],
    as_good: Callable[[int, int], bool],
    spares: int,
) -> set[int]:
    """Shrink the subnets, and return the closable vertices that an optimal placement may be held to.

    One is dropped for a neighbour that guards it in every subnet and is `as_good` a place for a
    sensor, if there are `spares` more such neighbours in case sensors fail. That leaves plain vertices
    in series, which merge into one arc and expose more to drop.
    """
    kept, containing = set(sites), defaultdict(list)
    for subnet in subnets:
        for node in subnet.tails:
            containing[node].append(subnet)

    def is_dominated(node: int, within: Sequence[Subnet]) -> bool:
        return sum(as_good(guard, node) for guard in _guards(within, node) & kept) > spares

    waiting = deque(sorted(containing))
    while waiting:
        node = waiting.popleft()
        within = [subnet for subnet in containing[node] if node in subnet.tails]
        if node in kept and (is_dominated(node, within) if within else node not in kept_anyway):
            kept.remove(node)
        for subnet in within:
            if affected := subnet.shrink(node, node in kept):
                waiting.extend([*sorted(affected), node])
    return kept


def _guards(subnets: Sequence[Subnet], node: int) -> set[int]:
    guards = subnets[0].guards(node)
    for subnet in subnets[1:]:
        if guards:
            guards &= subnet.guards(node)
    return guards
