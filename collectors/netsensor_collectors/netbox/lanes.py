"""Each way from a port to a far end. A breakout port has several."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass

from netsensor_collectors.netbox.paths import Path
from netsensor_collectors.netbox.shapes import Circuit, Interface
from netsensor_collectors.netbox.speeds import circuit_rate, port_rate
from netsensor_collectors.netbox.survey import Survey

Key = int | tuple[int, ...]  # an interface, or a run of circuits that leads to none


@dataclass(frozen=True)
class Lane:
    port: Interface
    far: Interface | None = None
    circuits: tuple[Circuit, ...] = ()  # in order from `port`
    planned: bool = False  # one of its cables is
    legs: tuple[int, int] = (1, 1)  # how many lanes share each end
    lost: bool = False  # it goes on beyond its last circuit, but NetBox does not say where

    @property
    def ports(self) -> list[Interface]:
        return [self.port, self.far] if self.far else [self.port]


def cabled_lanes(survey: Survey) -> Iterator[Lane]:
    facing = _facing(survey)
    for key, other in _pairs(survey, facing):
        port, path = survey.interfaces[key], survey.paths.get(key, Path())
        legs = _legs(survey, facing, key, other), _legs(survey, facing, other, key)
        if isinstance(other, tuple):
            circuits = tuple(survey.circuits[each] for each in other)
            lost = circuits[-1].may_lead_on and other[-1] not in path.ended
            yield Lane(port, None, circuits, path.planned, legs, lost)
        else:
            hops = _route(survey, key, other)
            planned = path.planned or survey.paths.get(other, Path()).planned
            circuits = tuple(max((survey.circuits[each] for each in hop), key=_worth) for hop in hops)
            yield Lane(port, survey.interfaces[other], circuits, planned, legs)


def _worth(circuit: Circuit) -> tuple[bool, float]:
    return not circuit.is_absent, circuit_rate(circuit) or float("inf")


def _facing(survey: Survey) -> dict[Key, set[Key]]:
    facing: dict[Key, set[Key]] = defaultdict(set)
    for key in survey.paths:
        for far in survey.interfaces[key].far_interfaces:
            facing[key].add(far)
            facing[far].add(key)
    for key, path in survey.paths.items():
        routes = [_route(survey, key, far) for far in facing[key] if isinstance(far, int)]
        crossed = {circuit for route in routes for hop in route for circuit in hop}
        for chain in path.chains():
            if chain[-1] not in crossed:
                facing[key].add(chain)
                facing[chain].add(key)
    return facing


def _route(survey: Survey, near: int, far: int) -> list[list[int]]:
    """The circuits between two ports. A breakout's trace holds those of all its legs, and a leg's its own."""
    routes = [
        survey.paths[one].through()[::step]
        for one, other, step in ((near, far, 1), (far, near, -1))
        if one in survey.paths and other in survey.interfaces[one].far_interfaces
    ]
    return min(routes, key=lambda route: sum(map(len, route)))


def _legs(survey: Survey, facing: Mapping[Key, Set[Key]], key: Key, other: Key) -> int:
    legs = len(facing[key]) // len(facing[other])
    if isinstance(key, int) and key in survey.paths and survey.paths[key].hops:
        legs = min(legs, max(map(len, survey.paths[key].hops)))
    return max(legs, 1)


def _pairs(survey: Survey, facing: Mapping[Key, Set[Key]]) -> list[tuple[int, Key]]:
    """On a cable with several ports at each end, NetBox joins each to all. They are paired off instead."""
    pairs: set[frozenset[Key]] = set()
    for near, far in {
        (frozenset(facing[other]), frozenset(ends)) for ends in facing.values() for other in ends
    }:
        if all(facing[key] == far for key in near) and all(facing[key] == near for key in far):
            pairs.update(_paired_off(survey, near, far))
        else:
            pairs.update(frozenset((a, b)) for a in near for b in far & facing[a])
    ordered = sorted(
        (sorted(pair, key=_order) for pair in pairs if len(pair) == 2), key=lambda pair: [*map(_order, pair)]
    )
    return [(key, other) for key, other in ordered if isinstance(key, int)]


def _paired_off(survey: Survey, *sides: Set[Key]) -> Iterator[frozenset[Key]]:
    """Which meets which is unknown, so each port of the larger side meets every device of the smaller."""

    def owner(key: Key) -> Key:
        return survey.interfaces[key].device.id if isinstance(key, int) else key

    def fastest_first(side: Set[Key]) -> Sequence[Key]:
        rates = {key: port_rate(survey.interfaces[key]) if isinstance(key, int) else 0 for key in side}
        return sorted(side, key=lambda key: (-rates[key], _order(key)))

    few, many = sorted(
        sides, key=lambda side: (len(side), len(set(map(owner, side))), min(map(_order, side)))
    )
    by_device = defaultdict(list)
    for key in fastest_first(few):
        by_device[owner(key)].append(key)
    for number, key in enumerate(fastest_first(many)):
        for ports in by_device.values():
            yield frozenset((key, ports[number * len(ports) // len(many)]))


def _order(key: Key) -> tuple[int, ...]:
    return (0, key) if isinstance(key, int) else (1, *key)
