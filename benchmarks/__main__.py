"""Benchmarks of the solver. Tables go to standard output as Markdown."""

import argparse
from dataclasses import replace
from pathlib import Path

from benchmarks import methods, plots, queries, scale, scenarios
from netsensor.solver.backends import SOLVERS
from netsensor.solver.problem import Settings
from netsensor.solver.solve import METHODS

SUITES = "scenarios", "methods", "hard", "frontier", "scale"
QUICK_MIP_SECONDS = 5.0


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)")
    add("--full", action="store_true", help="all 64 instances a point, and the full time limit for mip")
    add("--instances", type=int, default=1, help="for each point of a scenario, and seeds for `hard`")
    add("--no-mip", action="store_true", help="leave the slowest method out of the scenarios")
    add("--cases", type=Path, help="a folder of cases for `methods`, `hard` and `frontier`")
    add("--solver", choices=SOLVERS, default="ortools")
    add("--time-limit", type=float, default=60.0)
    add("--output", type=Path, default=Path("benchmarks/results"), help="the folder for plots")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no suite {', '.join(sorted(unknown))}; choose from {', '.join(SUITES)}")
    if arguments.cases and not any(arguments.cases.rglob("expected.json")):
        parser.error(f"no case with an expected.json under {arguments.cases}")
    return arguments


def run_scenarios(arguments: argparse.Namespace, settings: Settings) -> None:
    instances = len(scenarios.SEEDS) if arguments.full else arguments.instances
    chosen = {method: replace(settings, method=method) for method in METHODS}
    if arguments.no_mip:
        del chosen["mip"]
    elif not arguments.full:
        chosen["mip"] = replace(chosen["mip"], time_limit=min(settings.time_limit, QUICK_MIP_SECONDS))
    results = scenarios.measure(instances, chosen)
    method = f"instances a point: {instances}"
    if "mip" in chosen:
        method += f"; mip stopped at {chosen['mip'].time_limit:g} s"
    arguments.output.mkdir(parents=True, exist_ok=True)
    plots.draw(results[:4], f"40 sources ({method})", arguments.output / "scenarios-sources.png")
    plots.draw(results[4:], f"A risk at every node ({method})", arguments.output / "scenarios-risk.png")


def main() -> None:
    arguments = parse_arguments()
    settings = Settings(solver=arguments.solver, time_limit=arguments.time_limit)
    given = list(queries.from_folder(arguments.cases)) if arguments.cases else None
    suites = {
        "scenarios": lambda: run_scenarios(arguments, settings),
        "methods": lambda: methods.compare(given or queries.like_the_paper(), settings),
        "hard": lambda: methods.hard(given or queries.far_attackers(arguments.instances), settings),
        "frontier": lambda: methods.frontiers(given or queries.like_the_paper(), settings),
        "scale": lambda: scale.measure(settings),
    }
    next(queries.like_the_paper()).run(
        settings
    )  # pays for the solver's import, which no table should include
    for name in arguments.suites or SUITES:
        print(f"\n## {name}")
        suites[name]()


if __name__ == "__main__":
    main()
