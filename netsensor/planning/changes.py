"""What happens to one box."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, get_args

from netsensor.notes import some
from netsensor.planning.cables import Cable

Action = Literal["add", "move", "recable", "remove", "keep", "spare", "unlocated"]
ACTIONS: tuple[Action, ...] = get_args(Action)


@dataclass(frozen=True)
class Change:
    action: Action
    box: str
    before: str | None  # its node today
    after: str | None  # its node once the plan is carried out
    model: str | None = None
    whole: bool = True  # it is credited with all of its node, and `cables` are those that it must inspect
    cables: tuple[Cable, ...] = ()  # after
    old_cables: tuple[Cable, ...] | None = None  # today, where they are known
    price: Fraction | None = None  # under a catalogue: of buying and fitting it

    @property
    def is_work(self) -> bool:
        return self.before != self.after or self.action == "recable"

    @property
    def uncovers(self) -> bool:
        """May a link lose its box? One that counts for nothing today can be on any."""
        if self.action == "recable" and self.price is not None and not self.old_cables:
            return True
        return self.action in ("move", "remove") or not set(self.old_cables or ()) <= set(self.cables)

    @property
    def sentence(self) -> str:
        ports = (
            "" if self.whole or not self.cables else f" ({some([cable.name for cable in self.cables], 8)})"
        )
        if self.action == "move":
            return f"move {self.box} from {self.before} to {self.after}{ports}"
        if self.action == "remove":
            return f"remove {self.box} from {self.before}"
        if self.action == "recable":
            return f"re-cable {self.box} on {self.after}{ports}"
        bought = f", a new {self.model}," if self.action == "add" and self.model else ""
        return f"{self.action} {self.box}{bought} on {self.after}{ports}"
