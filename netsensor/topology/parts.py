"""The connected parts of a network."""

from collections.abc import Iterable

from netsensor.topology.model import Link


def parts_of(names: Iterable[str], links: Iterable[Link]) -> list[list[str]]:
    """Only links between two of `names` count. The largest part comes first."""
    neighbours: dict[str, list[str]] = {name: [] for name in names}
    for link in links:
        if link.a in neighbours and link.b in neighbours:
            neighbours[link.a].append(link.b)
            neighbours[link.b].append(link.a)
    parts, unseen = [], set(neighbours)
    for first in neighbours:
        if first in unseen:
            unseen.remove(first)
            parts.append(part := [first])
            for name in part:
                for other in neighbours[name]:
                    if other in unseen:
                        unseen.remove(other)
                        part.append(other)
    return sorted(map(sorted, parts), key=lambda part: (-len(part), part[0]))
