"""Exact answers from solvers that have tolerances, or only 64 bits.

Rows are rounded to the backend's resolution, always towards admitting more solutions, so bounds
stay valid. A solution that breaks a true row is cut off by a cover inequality, which has no
large numbers in it.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from math import gcd

from netsensor.solver.backends.linear import Backend, Model, Outcome, Row, total

PRICE_SCALE = 2**64


def solve_exactly(backend: Backend, model: Model, work: float | None) -> Outcome:
    coarse = coarsen(model, backend.resolution)
    binary_rows = [row for row in model.rows if all(model.upper[variable] == 1 for variable in row[0])]
    while True:
        outcome = backend.solve(coarse, work)
        if (values := outcome.values) is None:
            return outcome
        broken = [(terms, least) for terms, least in binary_rows if total(terms, values) < least]
        if not broken:
            return outcome
        if not outcome.finished:
            return replace(outcome, values=None)
        coarse.rows += [_cover(row, values) for row in broken]


def dual_bound(model: Model, prices: Sequence[float]) -> int:
    """For any prices y >= 0, cx >= yb + (c - yA)x. In whole numbers, this trusts no LP solver."""
    bound, reduced = (
        0,
        Counter({variable: factor * PRICE_SCALE for variable, factor in model.objective.items()}),
    )
    for (terms, least), price in zip(model.all_rows(), prices, strict=True):
        if (whole := int(price * PRICE_SCALE)) > 0:
            bound += whole * least
            reduced.subtract({variable: whole * factor for variable, factor in terms.items()})
    bound += sum(min(0, factor) * model.upper[variable] for variable, factor in reduced.items())
    return -(-bound // PRICE_SCALE)


def coarsen(model: Model, resolution: int) -> Model:
    return replace(model, rows=[_coarse(row, resolution) for row in model.rows])


def _coarse(row: Row, resolution: int) -> Row:
    terms, least = row
    unit = max(1, gcd(*terms.values()), -(-max(map(abs, terms.values()), default=0) // resolution))
    rounded = {variable: -(-factor // unit) for variable, factor in terms.items()}
    reach = resolution * (len(terms) + 1)  # past this, a row of 0/1 variables is always or never met
    return rounded, max(-reach, min(reach, -(-least // unit)))


def _cover(row: Row, values: Sequence[int]) -> Row:
    """These variables cannot all take their worse value, nor can as many of them and of heavier ones."""
    terms, _ = row
    worse = {variable for variable, factor in terms.items() if (factor < 0) == values[variable]}
    heaviest = max((abs(terms[variable]) for variable in worse), default=0)
    signs = {
        v: 1 if factor > 0 else -1 for v, factor in terms.items() if v in worse or abs(factor) >= heaviest
    }
    return signs, sum(sign > 0 for sign in signs.values()) - len(worse) + 1
