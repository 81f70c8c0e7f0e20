"""The goal of a plan, from the policy's `goal:` or from the command line."""

import re
from fractions import Fraction
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, WithJsonSchema, model_validator

from netsensor.errors import InputError, MultipleInputError
from netsensor.files.schema import Rate, Schema, Share, from_text

MEASURES = ("quality", "max_flow", "sensors", "budget")


def parse_cost(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,10}(\.\d{1,4})?", text.strip()):
        raise ValueError(
            f"'{text}' is not a cost. Write it like 25000 or 2.5: "
            "no sign or separators, up to 10 digits and 4 decimals"
        )
    return Fraction(text)


def format_cost(cost: Fraction | int) -> str:
    return f"{float(cost):,.4f}".rstrip("0").rstrip(".")


Cost = Annotated[Fraction, from_text(parse_cost), WithJsonSchema({"type": "number", "minimum": 0})]
Count = Annotated[int, Field(ge=0, le=10**9)]


class GoalSpec(Schema):
    quality: Share | None = None
    """Fewest sensors that cut the worst attack by this share."""
    max_flow: Rate | None = None
    """Fewest sensors that hold every attack to this rate."""
    sensors: Count | None = None
    """Lowest worst attack with at most this many sensors."""
    budget: Cost | None = None
    """Lowest worst attack for at most this total cost."""
    max_changes: Count | None = None
    """At most this many adds, moves and removals."""
    keep_deployed: bool = False
    """Only add: no box moves or goes."""
    survive: Annotated[int, Field(ge=0, le=1)] = 0
    """With 1, the goal still holds when any one sensor fails open."""
    each_target: bool = False
    """Take `quality` against each target's own baseline."""
    no_worse: bool = False
    """Let no more reach any target than today."""
    routing: Literal["any", "igp"] = "any"
    """With igp, attacks follow the IGP's shortest paths."""
    link_failures: Annotated[int, Field(ge=0, le=1)] = 1
    """Under routing igp: with 1, the goal still holds after any one link fails."""

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if len(self.measures) > 1:
            raise ValueError(f"{' and '.join(self.measures)} are separate goals. Keep one")
        return self

    @property
    def measures(self) -> list[str]:
        return [name for name in MEASURES if getattr(self, name) is not None]

    @property
    def given(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in sorted(self.model_fields_set)}

    def over(self, fallback: "GoalSpec") -> "GoalSpec":
        """A measure here replaces the fallback's; the fallback's other conditions hold unless set here."""
        dropped: dict[str, Any] = dict.fromkeys(MEASURES) if self.measures else {}
        if self.measures and self.quality is None:
            dropped["each_target"] = False  # it belongs to the fallback's quality
        return fallback.model_copy(update=dropped | self.given)


def goal_from_flags(**given: object) -> GoalSpec:
    """Check a goal that comes from flags or arguments; None stands for not given."""
    try:
        return GoalSpec.model_validate(given)
    except ValidationError as error:
        raise MultipleInputError(
            InputError(
                f"--{each['loc'][0]}: ".replace("_", "-") + each["msg"] if each["loc"] else each["msg"]
            )
            for each in error.errors()
        ) from None
