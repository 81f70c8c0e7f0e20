"""The paper's exact method: its whole model, handed to the solver."""

from netsensor.solver import auto
from netsensor.solver.exact import solve_exactly
from netsensor.solver.paper import PaperModel
from netsensor.solver.record import Record
from netsensor.solver.search import Search


def run(search: Search, record: Record) -> None:
    """The default method follows: it breaks the ties, and closes any gap that rounding M has left."""
    paper = PaperModel(record.task, search.judge)
    while record.status != "optimal":
        outcome = solve_exactly(search.backend, paper.model, None)
        if (values := outcome.values) is not None:
            sensors = frozenset(node for node, variable in paper.sensor.items() if values[variable])
            record.offer(sensors)
        elif outcome.finished:
            auto.come_closest(search, record)
            return
        record.raise_bound(outcome.bound * paper.unit)
        search.watch.check()
        if not paper.add_failures(sensors, outcome.bound * paper.unit):
            break
    auto.run(search, record)
