"""Reading an agent's tables, whole or not at all.

pysnmp's own walkers retry for ever after a timeout and never notice OIDs that do not increase.
"""

from collections.abc import Iterable, Sequence
from typing import Protocol

from netsensor.plugins import CollectorError
from netsensor_collectors.snmp.oids import Oid, dotted
from netsensor_collectors.snmp.values import Value

Column = dict[Oid, Value]  # by index
Binding = tuple[Oid, Value | None]  # None: no such object, or the end of the MIB

MAX_ROWS = 100_000
_VALUES_PER_ANSWER = 64  # about what fits one unfragmented datagram
_VALUES_PER_GET = 24


class TooBigError(CollectorError):
    """The answer would not fit the agent's buffer."""


class DeniedError(CollectorError):
    """The agent hides what was asked for."""


class Session(Protocol):
    async def get(self, names: Sequence[Oid]) -> list[Binding]: ...

    async def get_next(self, names: Sequence[Oid], repetitions: int) -> list[Binding]:
        """Row by row; the last row may be cut short."""


class Agent:
    def __init__(self, session: Session, max_repetitions: int) -> None:
        self._session = session
        self._max_repetitions = max_repetitions
        self._budget = _VALUES_PER_ANSWER
        self._absent: list[Oid] = []
        self._highest: Oid = ()
        self._end_of_mib: Oid | None = None

    async def get(self, names: Iterable[Oid]) -> dict[Oid, Value]:
        waiting = list(names)
        found: dict[Oid, Value] = {}
        while waiting:
            batch = waiting[: min(self._budget, _VALUES_PER_GET)]
            try:
                bindings = await self._session.get(batch)
            except TooBigError:
                self._ask_for_less(len(batch))
                continue
            found |= {name: value for name, value in bindings if value is not None}
            del waiting[: len(batch)]
        self._saw(max(found, default=()))
        return found

    async def cells(self, column: Oid, indexes: Iterable[Oid]) -> Column:
        if not self.has(column):
            return {}
        found = await self.get((*column, *index) for index in indexes)
        return {name[len(column) :]: value for name, value in found.items()}

    async def survey(self, subtrees: Sequence[Oid]) -> None:
        """Learn which subtrees are empty, so that walking them costs nothing."""
        waiting = list(subtrees)
        while waiting:
            for name, value in await self._next(waiting, 1):
                subtree = waiting.pop(0)
                if not self._continues(subtree, subtree, name, value):
                    self._absent.append(subtree)

    def has(self, subtree: Oid) -> bool:
        """False only if a survey found it empty."""
        return not any(subtree[: len(absent)] == absent for absent in self._absent)

    async def column(self, column: Oid, *, expected: int = 0, after: Oid = ()) -> Column:
        return (await self.table([column], expected=expected, after=after))[0]

    async def table(
        self, columns: Sequence[Oid], *, expected: int = 0, after: Oid = (), any_order: bool = False
    ) -> list[Column]:
        """Walk columns side by side. `expected` rows, if known, save reading far past their end."""
        rows: dict[Oid, Column] = {column: {} for column in columns}
        cursors = {column: column + after for column in columns if self.has(column)}
        while cursors:
            asked = list(cursors)[: self._budget]
            left = expected + 1 - len(rows[asked[0]])
            repetitions = min(self._max_repetitions, left if expected and left > 0 else MAX_ROWS)
            bindings = await self._next([cursors[column] for column in asked], repetitions)
            for position, (name, value) in enumerate(bindings):
                column = asked[position % len(asked)]
                if column not in cursors:
                    continue
                is_new = any_order and value is not None and name[len(column) :] not in rows[column]
                if (
                    self._continues(column, column if is_new else cursors[column], name, value)
                    and value is not None
                ):
                    cursors[column] = name
                    rows[column][name[len(column) :]] = value
                else:
                    del cursors[column]
            if len(rows[asked[0]]) > MAX_ROWS:
                problem = f"{dotted(asked[0])} has more than {MAX_ROWS:,} rows"
                raise CollectorError(problem, likely_cause="an agent that never ends a table")
        return list(rows.values())

    async def _next(self, names: Sequence[Oid], repetitions: int) -> list[Binding]:
        while True:
            asked = names[: self._budget]
            rows = max(min(repetitions, self._budget // len(asked)), 1)
            try:
                bindings = await self._session.get_next(asked, rows)
            except TooBigError:
                self._ask_for_less(len(asked) * rows)
                continue
            if not bindings:
                raise CollectorError(
                    "an answer was empty", likely_cause="a faulty agent; lower `max_repetitions`"
                )
            return bindings[: len(asked) * rows]

    def _continues(self, subtree: Oid, cursor: Oid, name: Oid, value: Value | None) -> bool:
        if value is None:
            self._end_of_mib = min(cursor, self._end_of_mib or cursor)
        elif name <= cursor:
            problem = f"OIDs do not increase in {dotted(subtree)}"
            raise CollectorError(problem, likely_cause="a faulty agent; upgrade it, or poll it by NAPALM")
        self._saw(() if value is None else name)
        return value is not None and name[: len(subtree)] == subtree

    def _saw(self, name: Oid) -> None:
        self._highest = max(self._highest, name)
        if self._end_of_mib is not None and self._end_of_mib < self._highest:
            problem = f"the agent broke off after {dotted(self._end_of_mib)}, although more follows"
            raise CollectorError(problem, likely_cause="an agent that is restarting or overloaded")

    def _ask_for_less(self, refused: int) -> None:
        if refused == 1:
            raise CollectorError("even one value is too big for the agent", likely_cause="a faulty agent")
        self._budget = refused // 2
