"""Groups within groups, as Nornir and Ansible both have them."""

from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

from netsensor.errors import InputError
from netsensor.files import limits


class Lineage(NamedTuple):
    groups: frozenset[str]  # itself and all above it
    depth: int
    paths: int


def lineages(parents: Mapping[str, Collection[str]], path: Path) -> dict[str, Lineage]:
    try:
        order = list(TopologicalSorter(parents).static_order())
    except CycleError as error:
        problem = f"groups contain each other: {' > '.join(error.args[1][:10])}"
        raise InputError(problem, remedy="Break the circle.", file=path) from None
    found: dict[str, Lineage] = {}
    for name in order:
        above = [found[parent] for parent in parents.get(name, ())]
        depth, paths = 1 + max((one.depth for one in above), default=0), 1 + sum(one.paths for one in above)
        limits.NESTING.check(depth, path)
        limits.GROUP_PATHS.check(paths, path)
        found[name] = Lineage(frozenset({name}).union(*(one.groups for one in above)), depth, paths)
    return found
