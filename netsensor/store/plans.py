"""Saved plans: self-contained, so that one copied elsewhere can still be reported and verified."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from netsensor.errors import InputError, StoreError
from netsensor.notes import Note
from netsensor.planning.plan import Plan
from netsensor.store.documents import damaged
from netsensor.store.shelf import DamageNote
from netsensor.store.state import State
from netsensor.topology.document import from_document, to_document
from netsensor.topology.model import Topology
from netsensor.units import MAX_BPS, MBPS

Document = dict[str, Any]
_MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, InputError)
_SPEEDS = ("capacity_mbps", "reverse_capacity_mbps")


def save_plan(state: State, plan: Plan, unattended: bool = False) -> None:
    assert plan.id is not None
    try:
        content = _adapter().dump_python(plan, mode="json", exclude={"inputs": {"topology"}})
        content["inputs"] |= {"topology": to_document(plan.inputs.topology), "sha256": plan.inputs.hashes}
        _parse(json.loads(json.dumps(content)), from_document)
    except _MALFORMED as error:
        raise StoreError(
            f"plan {plan.id} was not saved, as it could not be read back ({_fault(error)}). Report this."
        ) from None
    state.plans.put(plan.id, content | {"unattended": unattended})


def load_plan(state: State, reference: str) -> Plan:
    path = state.plans.locate(reference)
    try:
        return _parse(state.plans.get(str(path)), _as_stored)
    except _MALFORMED as error:
        raise damaged(path, _fault(error)) from None


def saved_plans(
    state: State, notes: list[Note], wanted: Callable[[Document], object] = bool
) -> Iterator[Plan]:
    """Newest first. One that cannot be opened is passed over, with a note."""
    for document in filter(wanted, state.plans.newest_first(notes)):
        try:
            yield _parse(document, _as_stored)
        except _MALFORMED as error:
            path = state.plans.path(str(document.get("id")))
            notes.append(DamageNote("warning", str(damaged(path, _fault(error)))))


def previous_plan(state: State, series: str, notes: list[Note]) -> Plan | None:
    """The last plan asked for in the same way, so that trying another goal by hand does not disturb cron."""
    alike = saved_plans(state, notes, lambda document: document.get("series") == series)
    return next(alike, None) or next(saved_plans(state, []), None)


def last_unattended_plan(state: State, series: str) -> Plan | None:
    """What cron last told of. A run by hand in between tells nobody, so it must not use up the news."""
    return next(
        saved_plans(state, [], lambda each: each.get("series") == series and each.get("unattended")), None
    )


def last_good_plan(state: State) -> Plan | None:
    return next((plan for plan in saved_plans(state, []) if plan.is_good), None)


def prune_plans(state: State, keep: int, newest: Plan) -> None:
    good = newest if newest.is_good else last_good_plan(state)
    state.plans.prune(keep, [good.id] if good and good.id else [])


def _parse(document: Document, read_topology: Callable[[Document], Topology]) -> Plan:
    inputs = document["inputs"] | {"topology": read_topology(document["inputs"]["topology"])}
    plan = _adapter().validate_python(document | {"inputs": inputs})
    _ = plan.baseline, plan.inputs.files.policy  # worked out on first use, and every view uses them
    return plan


def _as_stored(document: Document) -> Topology:
    """Release 0.1.0 stored speeds that no reader takes. The plan's figures rest on them, so they stay."""
    edges = document["edges"]
    absurd = {
        at for at, edge in enumerate(edges) if any((edge.get(k) or 0) * MBPS > MAX_BPS for k in _SPEEDS)
    }
    tame = [edge | dict.fromkeys(_SPEEDS, 1) if at in absurd else edge for at, edge in enumerate(edges)]
    topology = from_document(document | {"edges": tame})
    links = list(topology.links)
    for at in absurd:
        there = edges[at]["capacity_mbps"]
        back = None if edges[at].get("reverse_unknown") else edges[at].get("reverse_capacity_mbps", there)
        bps, reverse = (None if mbps is None else round(Fraction(str(mbps)) * MBPS) for mbps in (there, back))
        links[at] = replace(links[at], bps=bps, reverse_bps=reverse)
    return replace(topology, links=tuple(links))


def _fault(error: Exception) -> str:
    if isinstance(error, InputError):
        return error.problem.splitlines()[0].rstrip(".")
    return "it lacks parts that every plan has"


@cache
def _adapter() -> TypeAdapter[Plan]:
    return TypeAdapter(Plan)
