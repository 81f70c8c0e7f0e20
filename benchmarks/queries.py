"""The questions that the benchmarks put to the solver, and one timed run of one of them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from benchmarks.networks import MBIT, attacked, grid, hubs
from netsensor.policy.apply import apply_policy
from netsensor.policy.schema import parse_policy
from netsensor.policy.transform import build_problem
from netsensor.solver.flow.flows import Flows
from netsensor.solver.problem import Goal, Problem, Settings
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
        found = solve(self.problem, self.goal, settings)
        value = (
            max(Flows(self.problem).values(found.sensors)) if self.goal.minimises_flow else len(found.sensors)
        )
        proof = settings.time_limit if found.seconds_to_proof is None else found.seconds_to_proof
        return Run(
            found.status, value / self.unit, (found.lower_bound or 0) / self.unit, found.seconds, proof
        )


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


def from_folder(cases: Path) -> Iterator[Query]:
    """Each case is a folder with links.csv, policy.yaml, and its queries in expected.json."""
    for listing in sorted(cases.rglob("expected.json")):
        topology, policy = read_topology(listing.with_name("links.csv")), listing.with_name("policy.yaml")
        applied = apply_policy(parse_policy(policy.read_text(), policy), topology.nodes)
        problem = build_problem(topology, applied, {name: i for i, name in enumerate(sorted(topology.nodes))})
        for query in json.loads(listing.read_text())["queries"]:
            goal = Goal(quality=Fraction(query["quality"])) if "quality" in query else pc(query["sensors"])
            yield Query(listing.parent.name, problem, goal)
