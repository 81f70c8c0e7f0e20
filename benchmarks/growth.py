"""Time to a proof against size, on carriers, beside the paper's exact model."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from benchmarks.carriers import carrier
from benchmarks.queries import Query, Run, pc, pq
from benchmarks.table import header, row
from netsensor.solver.results import Settings

CITIES = 10, 30, 100, 300, 700
MOST_CITIES_FOR_MIP = 100  # beyond this its model takes gigabytes
COLUMNS = "q = 0.5", "q = 0.8", "k = that many", "q = 0.8, survive 1", "`mip`, q = 0.8"

Times = dict[str, dict[int, float]]  # the median seconds, by column and then nodes


def carriers(seeds: int, settings: Settings, with_mip: bool) -> Times:
    header("nodes", "targets", *COLUMNS)
    times: Times = defaultdict(dict)
    for cities in CITIES:
        networks = [Query("", carrier(cities, seed), pq(80)) for seed in range(seeds)]
        columns = list(
            zip(
                *(_runs(each, settings, with_mip and cities <= MOST_CITIES_FOR_MIP) for each in networks),
                strict=True,
            )
        )
        nodes = round(median(each.problem.size for each in networks))
        for title, runs in zip(COLUMNS, columns, strict=False):
            times[title][nodes] = median(run.seconds_to_proof for run in runs)
        row(
            f"{nodes:,}",
            len(networks[0].problem.targets),
            *map(_cell, columns),
            *["not run"] * (len(COLUMNS) - len(columns)),
        )
    return times


def _runs(query: Query, settings: Settings, with_mip: bool) -> Iterator[Run]:
    yield replace(query, goal=pq(50)).prove(settings)
    yield (main := query.prove(settings))
    yield replace(query, goal=pc(int(main.value))).prove(settings)
    yield replace(query, goal=replace(query.goal, survive=1)).prove(settings)
    if with_mip:
        yield query.prove(replace(settings, method="mip"))


def _cell(runs: tuple[Run, ...]) -> str:
    proven = sorted(run.seconds_to_proof for run in runs if run.status == "optimal")
    gaps = [1 - run.bound / run.value for run in runs if run.status != "optimal"]
    span = " to ".join(dict.fromkeys(f"{seconds:.2g}" for seconds in (*proven[:1], *proven[-1:])))
    parts = [f"{span} s"] if span else []
    return "; ".join([*parts, f"{len(gaps)} open, gap up to {max(gaps):.0%}"] if gaps else parts)
