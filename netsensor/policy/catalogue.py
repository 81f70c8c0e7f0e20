"""The models of box that a plan may buy."""

import re
from fractions import Fraction
from typing import Annotated, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from netsensor.files.schema import Name, Rate, Schema, from_text
from netsensor.policy.goal import Cost
from netsensor.units import quoted


def _factor(text: str) -> Fraction:
    number = re.fullmatch(r"(\d{1,4}(?:\.\d{1,4})?)(?: ?: ?1|x)?", text.strip())
    if not number or Fraction(number[1]) < 1:
        raise ValueError(f"{quoted(text)} is not a factor of 1 or more. Write it like 2 or 1.5")
    return Fraction(number[1])


def _some_rate(bps: int) -> int:
    if not bps:
        raise ValueError("a box with a rate of 0 fits no link. Write it like 100G")
    return bps


def _some_links(links: int) -> int:
    if not 1 <= links <= 10**4:
        raise ValueError("a box is inline on 1 to 10,000 links. Give the number of its port pairs")
    return links


class ModelSpec(Schema):
    model: Name
    price: Cost
    links: Annotated[int, AfterValidator(_some_links)]
    """How many links it can be inline on."""
    max_speed: Annotated[Rate, AfterValidator(_some_rate)]
    """The fastest link that it takes."""
    throughput: Annotated[Rate, AfterValidator(_some_rate)]
    """Its rating. The speeds of its links add up to no more, unless it is oversubscribed."""
    oversubscription: Annotated[Fraction, from_text(_factor), WithJsonSchema({"type": "number"})] = Field(
        default_factory=lambda: Fraction(1)
    )
    """By how many times its links' speeds may exceed its throughput. 1 by default."""

    @property
    def room(self) -> int:
        return int(self.throughput * self.oversubscription)

    @model_validator(mode="after")
    def _has_units(self) -> Self:
        if self.room * 1000 <= self.max_speed:
            raise ValueError("its throughput is far below its max_speed. A bare number is Mbit/s: write 40G")
        return self
