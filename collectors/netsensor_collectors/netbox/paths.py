"""What lies between a port and its far ends, from NetBox's trace."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field

from netsensor_collectors.netbox.shapes import Segment, TracedLink


@dataclass
class Crossing:
    circuit: int
    cable_in: int
    cable_out: int | None = None


@dataclass
class Path:
    hops: list[list[Crossing]] = field(default_factory=list)  # in order; within a hop, side by side
    planned: bool = False  # no leg gets past a stretch that is only planned
    loose: bool = False  # a leg stops before it reaches an interface or a circuit
    ended: set[int] = field(default_factory=set)  # circuits whose far side is seen to have no cable

    @classmethod
    def of(cls, segments: Sequence[Segment], planned_cables: Set[int]) -> "Path":
        path = cls()
        for near, link, far in ((near or [], link, far or []) for near, link, far in segments):
            cables = {end.cable.id for end in near if end.cable}
            is_planned_radio = isinstance(link, TracedLink) and link.status == "planned"
            path.planned |= cables <= planned_cables if cables else is_planned_radio
            path.loose |= not path.hops and any(not end.cable and not end.is_interface for end in near)
            path.ended |= {end.circuit.id for end in near if end.circuit and not end.cable}
            exits = {end.circuit.id: end.cable.id for end in near if end.circuit and end.cable}
            for crossing in path.hops[-1] if path.hops else ():
                crossing.cable_out = exits.get(crossing.circuit, crossing.cable_out)
            if hop := [Crossing(end.circuit.id, end.cable.id) for end in far if end.circuit and end.cable]:
                path.hops.append(hop)
            if any(end.is_interface for end in far):
                return path  # the trace goes on across a bridge, but that is another link
        path.loose |= not path.hops
        return path

    @property
    def circuits(self) -> set[int]:
        return {crossing.circuit for hop in self.hops for crossing in hop}

    def through(self) -> list[list[int]]:
        """By hop, the circuits that have a cable onwards."""
        hops = ([crossing.circuit for crossing in hop if crossing.cable_out] for hop in self.hops)
        return [hop for hop in hops if hop]

    def chains(self) -> Iterator[tuple[int, ...]]:
        """Each run of circuits from the port to one that no other is known to follow."""
        runs: list[tuple[Crossing, ...]] = []
        for hop in self.hops:
            longer = [(*_leading_to(crossing, runs), crossing) for crossing in hop]
            yield from (_ids(run) for run in runs if all(run != each[:-1] for each in longer))
            runs = longer
        yield from map(_ids, runs)


def _leading_to(crossing: Crossing, runs: Sequence[tuple[Crossing, ...]]) -> tuple[Crossing, ...]:
    onward = [run for run in runs if run[-1].cable_out]
    if len(onward) > 1:
        onward = [run for run in onward if run[-1].cable_out == crossing.cable_in]
    return onward[0] if len(onward) == 1 else ()


def _ids(run: Sequence[Crossing]) -> tuple[int, ...]:
    return tuple(crossing.circuit for crossing in run)
