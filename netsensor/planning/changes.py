"""The difference between the boxes in service and a placement."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import count
from typing import Literal

from netsensor.inventory.model import Box
from netsensor.names import name_key
from netsensor.topology.model import Node

Action = Literal["add", "move", "remove", "keep", "unlocated"]
ACTIONS: tuple[Action, ...] = ("add", "move", "remove", "keep", "unlocated")


@dataclass(frozen=True)
class Change:
    action: Action
    box: str
    before: str | None  # its node today
    after: str | None  # its node once the plan is carried out

    @property
    def is_work(self) -> bool:
        return self.before != self.after

    @property
    def sentence(self) -> str:
        if self.action == "move":
            return f"move {self.box} from {self.before} to {self.after}"
        if self.action == "remove":
            return f"remove {self.box} from {self.before}"
        return f"{self.action} {self.box} on {self.after}"

    def undone(self) -> "Change":
        opposite: dict[Action, Action] = {"add": "remove", "remove": "add"}
        return Change(opposite.get(self.action, self.action), self.box, self.after, self.before)


def compare_boxes(
    boxes: Sequence[Box], unlocated: Sequence[Box], sensors: Set[str], nodes: Mapping[str, Node]
) -> tuple[Change, ...]:
    """A box that must leave moves to a node that needs one, within its own site if it can."""
    # Where more boxes leave than are needed, the ones with the highest rating are reused.
    leaving = sorted(
        (box for box in boxes if box.node not in sensors), key=lambda box: -(box.throughput_bps or 0)
    )
    arriving = sorted(sensors - {box.node for box in boxes})
    changes = [Change("keep", box.name, box.node, box.node) for box in boxes if box.node in sensors]
    changes += [Change("unlocated", box.name, box.node, box.node) for box in unlocated]
    for same_site_only in (True, False):
        for box in list(leaving):
            site = nodes[box.node].site
            node = next((node for node in arriving if not same_site_only or nodes[node].site == site), None)
            if node is not None:
                changes.append(Change("move", box.name, box.node, node))
                leaving.remove(box)
                arriving.remove(node)
    names = _new_names([box.name for box in (*boxes, *unlocated)])
    changes += [Change("add", next(names), None, node) for node in arriving]
    changes += [Change("remove", box.name, box.node, None) for box in leaving]
    return tuple(
        sorted(changes, key=lambda change: (ACTIONS.index(change.action), len(change.box), change.box))
    )


def _new_names(taken: Sequence[str]) -> Iterator[str]:
    """Carry on the operator's own numbering: after ips-07 comes ips-08."""
    numbered = [match for name in sorted(taken) if (match := re.fullmatch(r"(.*?)(\d{1,9})", name))]
    prefix = Counter(match[1] for match in numbered).most_common(1)[0][0] if numbered else "ips-"
    last = max((match[2] for match in numbered if match[1] == prefix), key=int, default="00")
    used = {name_key(name) for name in taken}
    names = (f"{prefix}{number:0{len(last)}}" for number in count(int(last) + 1))
    return (name for name in names if name_key(name) not in used)
