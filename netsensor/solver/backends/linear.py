"""A linear model in whole numbers of any size, and what a backend must be able to do with one."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

Terms = Mapping[int, int]  # coefficient by variable
Row = tuple[Terms, int]  # the terms add up to at least the number


@dataclass
class Model:
    """Minimise `objective`, whose coefficients are 0 or more, over variables from 0 to `upper`."""

    upper: list[int] = field(default_factory=list)
    clauses: list[list[int]] = field(default_factory=list)  # one literal holds: v for v = 1, ~v for v = 0
    rows: list[Row] = field(default_factory=list)
    objective: Terms = field(default_factory=dict)
    floor: int = 0  # the objective is known not to go below this
    cutoff: int | None = None  # solutions above this are of no interest
    has_cuts: bool = False  # for the choice of a tactic

    def variable(self, upper: int = 1) -> int:
        self.upper.append(upper)
        return len(self.upper) - 1

    def at_least(self, terms: Terms, least: int) -> None:
        self.rows.append((terms, least))

    def at_most(self, terms: Terms, most: int) -> None:
        self.at_least({variable: -factor for variable, factor in terms.items()}, -most)

    def all_rows(self) -> Iterator[Row]:
        for clause in self.clauses:
            terms = {max(literal, ~literal): 1 if literal >= 0 else -1 for literal in clause}
            yield terms, 1 - sum(literal < 0 for literal in clause)
        yield from self.rows


def total(terms: Terms, values: Sequence[int]) -> int:
    return sum(factor * values[variable] for variable, factor in terms.items())


@dataclass(frozen=True)
class Outcome:
    """A finished search has optimal `values`, or has proven that there are none within the cutoff."""

    finished: bool
    values: Sequence[int] | None
    bound: int


class LinearProgram(Protocol):
    """A model with fractional variables, which starts each solve from the last one's basis."""

    def solve(self) -> Sequence[float] | None:
        """The optimal values, or None if there are none."""

    def prices(self) -> Sequence[float]:
        """The last solve's dual values, in the order of `Model.all_rows`."""

    def add(self, row: Row) -> None:
        """It may name new variables, which run from 0 to 1."""

    def fix_at_one(self, variable: int) -> None: ...


class Backend(Protocol):
    name: str
    resolution: int  # the largest coefficient that it is trusted with

    def solve(self, model: Model, work: float | None) -> Outcome:
        """Search for about `work`, the same way on every run; with None, as fast as the machine can."""

    def relax(self, model: Model, whole: Collection[int] = ()) -> LinearProgram:
        """All variables but `whole` may be fractions. With any of those there are no prices."""
