"""The questions that the benchmarks put to the solver, and one timed run of one of them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from pathlib import Path

from benchmarks.carriers import CATALOGUE, carrier
from benchmarks.networks import MBIT, attacked, grid, hubs
from netsensor.policy.apply import apply_policy
from netsensor.policy.schema import parse_policy
from netsensor.policy.transform import build_problem, in_order
from netsensor.solver.deadline import OutOfTimeError
from netsensor.solver.flow.flows import Flows
from netsensor.solver.goal import Goal
from netsensor.solver.problem import Problem
from netsensor.solver.results import Progress, Settings
from netsensor.solver.solve import solve
from netsensor.topology.formats import read_topology


@dataclass(frozen=True)
class Run:
    status: str
    value: float  # sensors for PQ, Mbit/s for PC; so is `bound`
    bound: float
    seconds: float
    seconds_to_proof: float  # the time limit, if there was no proof


@dataclass(frozen=True)
class Query:
    network: str
    problem: Problem
    goal: Goal

    def __str__(self) -> str:
        quality = self.goal.quality
        return f"{self.network}, " + (
            f"k = {self.goal.sensors}" if quality is None else f"q = {float(quality):g}"
        )

    @property
    def unit(self) -> int:
        return MBIT if self.goal.minimises_flow else 1

    def run(self, settings: Settings) -> Run:
        flows = Flows(self.problem)
        found = solve(self.problem, self.goal, settings, flows)
        value = (
            max(flows.values(found.sensors)) if self.goal.minimises_flow else self.problem.cost(found.sensors)
        )
        proof = settings.time_limit if found.seconds_to_proof is None else found.seconds_to_proof
        return Run(
            found.status,
            float(value / self.unit),
            float((found.lower_bound or 0) / self.unit),
            found.seconds,
            proof,
        )

    def prove(self, settings: Settings) -> Run:
        """Stops at the proof, and leaves the ties as they are."""
        stopped = False

        def stop(progress: Progress) -> None:
            nonlocal stopped
            if progress.best == progress.bound and not stopped:
                stopped = True
                raise OutOfTimeError

        return self.run(replace(settings, on_progress=stop))


def pc(sensors: int) -> Goal:
    return Goal(sensors=sensors)


def pq(percent: int) -> Goal:
    return Goal(quality=Fraction(percent, 100))


def like_the_paper() -> Iterator[Query]:
    for side in 10, 13, 16:
        for kind, sources in ("sources", 40), ("risk", None):
            problem = attacked(grid(side, 0), 10, sources, on_targets=True, on_sources=True)
            yield from (Query(f"net{side**2}-{kind}", problem, goal) for goal in (pc(5), pq(50)))


def far_attackers(seeds: int) -> Iterator[Query]:
    """A few sources far from the targets, with sensors allowed on them or not."""
    for seed in range(seeds):
        for name, network, targets in ("net256", grid(16, seed), 10), ("hubs600", hubs(600, seed), 20):
            for rule, on_sources in ("", True), ("-strict", False):
                problem = attacked(network, targets, 8, (seed, on_sources), on_sources=on_sources)
                yield from (Query(f"{name}{rule}-{seed}", problem, goal) for goal in (pc(5), pq(30), pq(50)))


def strict_grids(seeds: int) -> Iterator[Query]:
    """The hardest kind known at this size: 8 sources, which may not host a sensor."""
    for seed in range(seeds):
        yield Query(f"net256-strict-{seed}", attacked(grid(16, seed), 10, 8, (seed, 0)), pq(50))


def with_boxes(seeds: int) -> Iterator[Query]:
    for seed, cities in product(range(seeds), (30, 100)):
        problem = replace(carrier(cities, seed), catalogue=CATALOGUE)
        yield from (Query(f"{problem.size:,} nodes", problem, pq(percent)) for percent in (50, 80, 100))


def with_routing(seeds: int) -> Iterator[Query]:
    for seed, cities in product(range(seeds), (30, 100)):
        for name, failures in ("any path", None), ("today's paths", 0), ("any link failure", 1):
            problem = replace(carrier(cities, seed), link_failures=failures)
            yield Query(f"{problem.size:,} nodes, {name}", problem, pq(80))


def from_folder(cases: Path) -> Iterator[Query]:
    """Each case is a folder with links.csv, policy.yaml, and its queries in expected.json."""
    for listing in sorted(cases.rglob("expected.json")):
        topology, policy = read_topology(listing.with_name("links.csv")), listing.with_name("policy.yaml")
        applied = apply_policy(parse_policy(policy.read_text(), policy), topology.nodes)
        number = {name: position for position, name in enumerate(sorted(topology.nodes))}
        problem = build_problem(
            [edge for edge, _ in in_order(topology.links, number, False)], applied, number
        )
        for query in json.loads(listing.read_text())["queries"]:
            goal = Goal(quality=Fraction(query["quality"])) if "quality" in query else pc(query["sensors"])
            yield Query(listing.parent.name, problem, replace(goal, survive=query.get("survive", 0)))
