"""What a plan under a catalogue has to buy."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from netsensor.planning.plan import Plan

FITTING = "fitting at a node"


@dataclass(frozen=True)
class Item:
    name: str
    quantity: int
    unit_price: Fraction

    @property
    def price(self) -> Fraction:
        return self.quantity * self.unit_price


def bill_of_materials(plan: Plan) -> list[Item]:
    """New boxes by model, then what `placement.cost` adds. The prices add up to the plan's cost."""
    prices = {spec.model: spec.price for spec in plan.inputs.files.policy.rules.catalogue or ()}
    boxes, fittings = Counter[str](), Counter[Fraction]()
    for change in plan.work:
        bought = change.model if change.action == "add" else None
        if bought:
            boxes[bought] += 1
        if fitting := (change.price or Fraction(0)) - prices.get(bought or "", 0):
            fittings[fitting] += 1
    return [
        *(Item(model, boxes[model], price) for model, price in prices.items() if boxes[model]),
        *(Item(FITTING, quantity, price) for price, quantity in sorted(fittings.items())),
    ]
