"""Saved plans: self-contained, so that one copied elsewhere can still be reported and verified."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from netsensor.errors import StoreError
from netsensor.notes import Note
from netsensor.planning.plan import Plan
from netsensor.store.state import State
from netsensor.topology.document import from_document, to_document


def save_plan(state: State, plan: Plan) -> None:
    assert plan.id is not None
    content = _adapter().dump_python(plan, mode="json", exclude={"inputs": {"topology"}})
    content["inputs"] |= {"topology": to_document(plan.inputs.topology), "sha256": plan.inputs.hashes}
    state.plans.put(plan.id, content)


def load_plan(state: State, reference: str) -> Plan:
    return _plan(state.plans.get(reference))


def saved_plans(state: State, notes: list[Note]) -> Iterator[Plan]:
    """Newest first. A damaged one is skipped, with a note."""
    return map(_plan, state.plans.newest_first(notes))


def previous_plan(state: State, series: str, notes: list[Note]) -> Plan | None:
    """The last plan asked for in the same way, so that trying another goal by hand does not disturb cron."""
    newest = None
    for document in state.plans.newest_first(notes):
        if document["series"] == series:
            return _plan(document)
        newest = newest or document
    return _plan(newest) if newest else None


def last_good_plan(state: State) -> Plan | None:
    return next((plan for plan in saved_plans(state, []) if plan.is_good), None)


def prune_plans(state: State, keep: int, newest: Plan) -> None:
    good = newest if newest.is_good else last_good_plan(state)
    state.plans.prune(keep, [good.id] if good and good.id else [])


def _plan(document: dict[str, Any]) -> Plan:
    try:
        inputs = document["inputs"] | {"topology": from_document(document["inputs"]["topology"])}
        return _adapter().validate_python(document | {"inputs": inputs})
    except (KeyError, TypeError, ValueError):
        raise StoreError(f"plan {document.get('id')} lacks parts that every plan has. Plan again.") from None


@cache
def _adapter() -> TypeAdapter[Plan]:
    return TypeAdapter(Plan)
