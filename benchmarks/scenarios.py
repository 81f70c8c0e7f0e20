"""The paper's scenarios 1 to 4 and 1b to 4b (its section 5), and its claims beside what we measure."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from statistics import fmean

from benchmarks.networks import attacked, grid
from benchmarks.queries import Query, Run, pc, pq
from benchmarks.table import header, row
from netsensor.solver.goal import Goal
from netsensor.solver.results import Settings

# Four sets of capacities, of targets and of attackers; ordered so that any first few differ in all three.
SEEDS = [(c, (c + t) % 4, (c + t + a) % 4) for a, t, c in product(range(4), repeat=3)]
HEURISTICS = "iterative", "iterative-mip"


@dataclass(frozen=True)
class Scenario:
    name: str
    axis: str
    points: dict[float, tuple[int, Goal]]  # the grid's side and the goal, by the value on the axis
    claim: str
    targets: int = 10
    sources: int | None = 40

    @property
    def is_pc(self) -> bool:
        return all(goal.minimises_flow for _, goal in self.points.values())

    def queries(self, point: float, instances: int) -> Iterable[Query]:
        side, goal = self.points[point]
        for capacities, *seeds in SEEDS[:instances]:
            network, places = grid(side, capacities), (seeds[0], seeds[1])
            problem = attacked(network, self.targets, self.sources, places, on_targets=True, on_sources=True)
            yield Query(f"net{side**2}", problem, goal)


def _sizes(sides: Iterable[int], goal: Goal) -> dict[float, tuple[int, Goal]]:
    return {side**2: (side, goal) for side in sides}


def _qualities(side: int) -> dict[float, tuple[int, Goal]]:
    return {percent / 100: (side, pq(percent)) for percent in range(10, 101, 10)}


_BUDGETS: dict[float, tuple[int, Goal]] = {k: (10, pc(k)) for k in range(11)}
_WIDENING = "the time gap grows with size"
SCENARIOS = [
    Scenario("1", "sensors", _BUDGETS, "flow up to 8% higher; exact up to 10x slower"),
    Scenario("2", "nodes", _sizes(range(8, 14), pc(5)), _WIDENING),
    Scenario("3", "quality", _qualities(14), "about one sensor more; exact up to 5x slower"),
    Scenario("4", "nodes", _sizes(range(11, 17), pq(50)), _WIDENING),
    Scenario("1b", "sensors", _BUDGETS, "like 1", sources=None),
    Scenario("2b", "nodes", _sizes(range(8, 14), pc(5)), "like 2", sources=None),
    Scenario("3b", "quality", _qualities(17), "like 3", targets=20, sources=None),
    Scenario("4b", "nodes", _sizes(range(12, 17), pq(50)), "like 4", targets=20, sources=None),
]


@dataclass(frozen=True)
class Result:
    scenario: Scenario
    runs: dict[str, list[list[Run]]]  # by method, then point, then instance

    def means(self, method: str, figure: Callable[[Run], float]) -> list[float]:
        return [fmean(map(figure, runs)) for runs in self.runs[method]]

    def values(self, method: str) -> list[float]:
        return self.means(method, lambda run: run.value)

    def seconds(self, method: str) -> list[float]:
        """The exact methods are timed to their proof."""
        return self.means(method, lambda run: run.seconds if method in HEURISTICS else run.seconds_to_proof)

    def stopped(self, method: str, limit: float) -> int:
        """How many runs the time limit ended."""
        runs = [run for point in self.runs[method] for run in point]
        return sum(
            run.status != "optimal" and (method not in HEURISTICS or run.seconds >= limit) for run in runs
        )


def measure(scenarios: Iterable[Scenario], instances: int, methods: Mapping[str, Settings]) -> list[Result]:
    heuristics = [method for method in methods if method in HEURISTICS]
    titles = [
        *(f"excess of `{method}`" for method in heuristics),
        *(f"`{method}`, mean s" for method in methods),
    ]
    header("scenario", "the paper says", "runs", *titles)
    results = []
    for scenario in scenarios:
        queries = [list(scenario.queries(point, instances)) for point in scenario.points]
        runs = {
            method: [[query.prove(settings) for query in point] for point in queries]
            for method, settings in methods.items()
        }
        results.append(result := Result(scenario, runs))
        excesses = (_excess(result, method) for method in heuristics)
        seconds = (_seconds(result, method, settings.time_limit) for method, settings in methods.items())
        row(scenario.name, scenario.claim, sum(map(len, queries)), *excesses, *seconds)
    return results


def _seconds(result: Result, method: str, limit: float) -> str:
    stopped = result.stopped(method, limit)
    return f"{fmean(result.seconds(method)):.2g}" + f" ({stopped} stopped)" * bool(stopped)


def _excess(result: Result, method: str) -> str:
    """As in the paper: each point is a mean over its instances, and the worst point counts."""
    pairs = list(zip(result.values(method), result.values("auto"), strict=True))
    if result.scenario.is_pc:
        return f"{max(found / best - 1 for found, best in pairs if best):.1%}"
    return f"{max(found - best for found, best in pairs):.2g} sensors"
