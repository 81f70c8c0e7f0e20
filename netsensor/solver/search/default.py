"""The default method: prove the goal's optimum, then break the ties."""

from dataclasses import replace

from netsensor.solver.problem import Sensors
from netsensor.solver.search.bisection import Bisection
from netsensor.solver.search.bounds import Bounds
from netsensor.solver.search.engine import Engine
from netsensor.solver.search.greedy import prune
from netsensor.solver.search.incumbent import Incumbent
from netsensor.solver.search.ladder import LadderSearch
from netsensor.solver.search.neighbourhood import NeighbourhoodSearch
from netsensor.solver.search.ties import Ties, light_work
from netsensor.solver.search.vertex_cut import vertex_cut, vertex_cut_is_lightest
from netsensor.solver.subproblem import Cap, Subproblem, weigh


def run(engine: Engine, incumbent: Incumbent) -> None:
    sensors = (_pc if incumbent.instance.goal.minimises_flow else _pq)(engine, incumbent)
    if sensors is None:
        come_closest(engine, incumbent)
        return
    incumbent.offer(sensors)
    engine.deadline.check()  # the clock may have cut the last step short
    incumbent.settle(sensors)


def come_closest(engine: Engine, incumbent: Incumbent) -> None:
    """The goal is proven impossible: find the lowest worst flow within the caps."""
    instance, oracle = incumbent.instance, engine.oracle
    incumbent.prove_impossible()
    subproblem = replace(instance.subproblem, intact={})
    if not (instance.goal.minimises_flow or subproblem.caps):
        strongest = oracle.strongest(subproblem)
        incumbent.offer(strongest)
        if oracle.flows.values(strongest, oracle.survive) == oracle.floors:
            limits = tuple(map(max, oracle.floors, subproblem.under(max(oracle.floors)).limits))
            with engine.deadline.grace():
                incumbent.settle(prune(oracle, replace(subproblem, limits=limits), strongest))
            return
    closest = _lowest_flow(engine, incumbent, replace(subproblem, limits=oracle.baseline))
    incumbent.settle(oracle.sites.least if closest is None else closest)


def _pq(engine: Engine, incumbent: Incumbent) -> Sensors | None:
    def keep(bounds: Bounds) -> None:
        incumbent.offer(bounds.sensors)
        incumbent.raise_bound(bounds.bound)

    instance, sites = incumbent.instance, engine.oracle.sites
    bounds = Bounds(instance.subproblem, instance.most, on_change=keep)
    if engine.oracle.attacks_are_long:
        _try_wall(engine, bounds)
    for start in dict.fromkeys([sites.least, sites.today]):
        if not bounds.closed:
            engine.repair(bounds, start)
    engine.close(bounds, stalled=NeighbourhoodSearch(engine, bounds).improve)
    if bounds.sensors is None:
        return None
    incumbent.begin("breaking ties")
    ties = Ties(engine, incumbent, instance.subproblem)
    sensors = ties.fewest_changes(bounds.sensors)
    incumbent.offer(sensors)
    incumbent.fewest_changes = ties.proven
    return ties.highest_quality(sensors)


def _pc(engine: Engine, incumbent: Incumbent) -> Sensors | None:
    """Today's sensors play no part until the flows are settled.

    So once the plan is carried out, the bounded steps end at the same flows, and change nothing.
    """
    instance, oracle = incumbent.instance, engine.oracle
    if (sensors := _lowest_flow(engine, incumbent, instance.subproblem)) is None:
        return None
    incumbent.begin("helping the other targets")
    sensors = LadderSearch(engine, instance.subproblem, instance.most).lower(sensors, light_work(engine))
    incumbent.offer(sensors)
    incumbent.begin("breaking ties")
    settled = instance.subproblem.on_ladder(oracle.ladder(sensors))
    if instance.spending is not settled.weight:
        settled = replace(settled.capped(Cap(settled.weight, instance.most)), weight=instance.spending)
    ties = Ties(engine, incumbent, settled)
    sensors = ties.lightest(sensors)
    today = oracle.sites.today
    if not oracle.problem.changes(today) and incumbent.rank_of(today) <= incumbent.rank_of(sensors):
        sensors = today
    else:
        sensors = ties.nobody_worse(ties.fewest_changes(sensors))
    incumbent.fewest_changes = ties.proven or not oracle.problem.changes(sensors)
    return sensors


def _try_wall(engine: Engine, bounds: Bounds) -> None:
    """Walling in far attackers is often best, and no search around the targets would come upon it."""
    oracle, subproblem = engine.oracle, bounds.subproblem
    wall = vertex_cut(oracle, subproblem)
    if vertex_cut_is_lightest(oracle, subproblem):
        bounds.raise_bound(weigh(subproblem.weight, wall))
    if oracle.meets(subproblem, oracle.closure(wall)):
        bounds.offer(wall)
    if not bounds.closed:
        engine.repair(bounds, wall)


def _lowest_flow(engine: Engine, incumbent: Incumbent, subproblem: Subproblem) -> Sensors | None:
    def keep(bisection: Bisection) -> None:
        incumbent.offer(bisection.sensors)
        if not incumbent.impossible:
            incumbent.raise_bound(bisection.bound)

    instance, oracle = incumbent.instance, engine.oracle
    first = oracle.sites.least if instance.goal.max_changes is None else oracle.sites.today
    if (start := engine.decide(subproblem, instance.most, first).sensors) is None:
        return None
    floor = max(oracle.floors, default=0)
    bisection = Bisection(engine, subproblem, instance.most, start, oracle.worst(start), floor, keep)
    keep(bisection)
    bisection.close()
    return bisection.sensors
