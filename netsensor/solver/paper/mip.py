"""The paper's exact method: its whole model, handed to the solver."""

from netsensor.solver.backends.exact import solve_exactly
from netsensor.solver.paper.model import PaperModel
from netsensor.solver.search import default
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.incumbent import Incumbent


def run(engine: Engine, incumbent: Incumbent) -> None:
    """The default method follows: it breaks the ties, and closes any gap that rounding M has left."""
    paper = PaperModel(incumbent.instance, engine.oracle)
    while incumbent.status != "optimal":
        outcome = solve_exactly(engine.backend, paper.model, None)
        if outcome.values is not None:
            sensors = paper.choice.read(outcome.values)
            incumbent.offer(sensors)
        elif outcome.finished:
            default.come_closest(engine, incumbent)
            return
        incumbent.raise_bound(outcome.bound * paper.unit)
        engine.deadline.check()
        if not paper.add_failures(sensors, outcome.bound * paper.unit):
            break
    default.run(engine, incumbent)
