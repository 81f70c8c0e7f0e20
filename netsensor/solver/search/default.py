"""The default method: prove the goal's optimum with the lazy model, then break the ties."""

from dataclasses import replace

from netsensor.solver.model.subproblem import Sensors, Subproblem, weigh
from netsensor.solver.search.bisection import Bisection
from netsensor.solver.search.engine import Bounds, Engine
from netsensor.solver.search.greedy import prune
from netsensor.solver.search.incumbent import Incumbent
from netsensor.solver.search.neighbourhood import NeighbourhoodSearch
from netsensor.solver.search.ties import Ties
from netsensor.solver.search.vertex_cut import vertex_cut, vertex_cut_is_lightest


def run(engine: Engine, incumbent: Incumbent) -> None:
    subproblem, is_pc = incumbent.instance.subproblem, incumbent.instance.goal.minimises_flow
    sensors = _lowest_flow(engine, incumbent, subproblem) if is_pc else _lightest(engine, incumbent)
    if sensors is None:
        come_closest(engine, incumbent)
        return
    incumbent.begin("breaking ties")
    ties = Ties(engine, incumbent, subproblem.under(engine.oracle.worst(sensors)) if is_pc else subproblem)
    sensors = ties.fewest_changes(ties.lightest(sensors) if is_pc else sensors)
    incumbent.offer(sensors)
    incumbent.fewest_changes = True
    sensors = sensors if is_pc else ties.highest_quality(sensors)
    incumbent.offer(sensors)
    engine.deadline.check()  # the clock may have cut the last step short
    incumbent.settle(sensors)


def come_closest(engine: Engine, incumbent: Incumbent) -> None:
    """The goal is proven impossible: find the lowest worst flow within the caps."""
    instance, oracle = incumbent.instance, engine.oracle
    incumbent.prove_impossible()
    if instance.goal.minimises_flow or instance.subproblem.caps:
        closest = _lowest_flow(engine, incumbent, replace(instance.subproblem, limits=oracle.baseline))
        incumbent.settle(instance.problem.required if closest is None else closest)
        return
    limits = tuple(map(max, oracle.floors, instance.subproblem.under(max(oracle.floors)).limits))
    incumbent.offer(oracle.strongest())
    with engine.deadline.grace():
        incumbent.settle(prune(oracle, replace(instance.subproblem, limits=limits), oracle.strongest()))


def _lightest(engine: Engine, incumbent: Incumbent) -> Sensors | None:
    def keep(bounds: Bounds) -> None:
        incumbent.offer(bounds.sensors or incumbent.sensors)
        incumbent.raise_bound(bounds.bound)

    instance = incumbent.instance
    bounds = Bounds(instance.subproblem, instance.most, on_change=keep)
    if engine.oracle.attacks_are_long:
        _try_wall(engine, bounds)
    for start in dict.fromkeys([instance.problem.required, instance.today]):
        if not bounds.closed:
            engine.repair(bounds, start)
    engine.close(bounds, NeighbourhoodSearch(engine, bounds).polish)
    return bounds.sensors


def _try_wall(engine: Engine, bounds: Bounds) -> None:
    """Walling in far attackers is often best, and no search around the targets would come upon it."""
    oracle, subproblem = engine.oracle, bounds.subproblem
    wall = vertex_cut(oracle, subproblem)
    if vertex_cut_is_lightest(oracle, subproblem):
        bounds.raise_bound(weigh(subproblem.weights, wall))
    if not oracle.breaches(wall, subproblem.limits):
        bounds.offer(wall)
    if not bounds.closed:
        engine.repair(bounds, wall)


def _lowest_flow(engine: Engine, incumbent: Incumbent, subproblem: Subproblem) -> Sensors | None:
    def keep(bisection: Bisection) -> None:
        incumbent.offer(bisection.sensors)
        if not incumbent.impossible:
            incumbent.raise_bound(bisection.bound)

    instance, oracle = incumbent.instance, engine.oracle
    if (start := engine.find(Bounds(subproblem, instance.most), instance.today)) is None:
        return None
    bisection = Bisection(
        engine, subproblem, instance.most, start, oracle.worst(start), max(oracle.floors, default=0), keep
    )
    keep(bisection)
    bisection.close()
    return bisection.sensors
