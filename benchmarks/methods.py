"""The default method beside the paper's two, on hard networks, and along a frontier."""

import time
from collections.abc import Iterable
from dataclasses import replace
from statistics import geometric_mean

from benchmarks.queries import Query, Run, pc
from benchmarks.table import header, row
from netsensor.solver.flow.flows import Flows
from netsensor.solver.frontier import frontier
from netsensor.solver.results import Progress, Settings

EARLY = 5.0  # seconds


def compare(queries: Iterable[Query], settings: Settings) -> None:
    """Infeasible queries are left out: one flow decides them, before any method starts."""
    header(
        "query", "optimum", "default: proof, s", "with ties, s", "mip: proof, s", "iterative, s", "its answer"
    )
    times = []
    for query in queries:
        auto, mip, iterative = (
            query.run(settings),
            *(query.prove(replace(settings, method=each)) for each in ("mip", "iterative")),
        )
        if auto.status != "infeasible":
            times.append((auto.seconds_to_proof, auto.seconds, mip.seconds_to_proof, iterative.seconds))
            row(query, _answer(auto), *times[-1], iterative.value)
    means = [geometric_mean(column) for column in zip(*times, strict=True)]
    row("geometric mean", "", *means, "")
    row("against the default's proof", "", *(f"{mean / means[0]:,.1f}x" for mean in means), "")


def hard(queries: Iterable[Query], settings: Settings) -> None:
    header("query", "first plan, s", f"best at {EARLY:g} s", "at the end", "proof, s", "with ties, s")
    for query in queries:
        run, plans = _watch(query, settings)
        if run.status != "infeasible":
            early = [best / query.unit for seconds, best in plans if seconds <= EARLY]
            proof = run.seconds_to_proof if run.status == "optimal" else "none"
            row(query, plans[0][0], min(early, default="none"), _answer(run), proof, run.seconds)


def _watch(query: Query, settings: Settings) -> tuple[Run, list[tuple[float, float]]]:
    started, plans = time.monotonic(), []

    def note(progress: Progress) -> None:
        if progress.best is not None:
            plans.append((time.monotonic() - started, float(progress.best)))

    return query.run(replace(settings, on_progress=note)), plans


def frontiers(queries: Iterable[Query], settings: Settings) -> None:
    header("network", "points", "proven", "frontier, s", "each point apart, s")
    for name, problem in {query.network: query.problem for query in queries}.items():
        started = time.monotonic()
        points = frontier(Flows(problem), settings)
        together = time.monotonic() - started
        apart = sum(Query(name, problem, pc(int(point.budget))).prove(settings).seconds for point in points)
        row(name, len(points), sum(point.lower_bound == point.worst for point in points), together, apart)


def _answer(run: Run) -> float | str:
    if run.status == "optimal":
        return run.value
    return f"{run.value:g}, bound {run.bound:g} (gap {1 - run.bound / run.value:.0%})"
