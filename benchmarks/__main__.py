"""Benchmarks of the solver. Tables go to standard output as Markdown."""

import argparse
from dataclasses import replace
from pathlib import Path

from benchmarks import growth, methods, plots, processes, queries, scenarios
from netsensor.solver.backends import SOLVERS
from netsensor.solver.results import Settings
from netsensor.solver.solve import METHODS

SUITES = (
    "carriers",
    "boxes",
    "routing",
    "methods",
    "scenarios",
    "hard",
    "strict",
    "frontier",
    "scale",
    "example",
)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)")
    add("--instances", type=int, default=1, help="for each point of a scenario (up to 64); else seeds")
    add("--methods", nargs="+", choices=METHODS, default=METHODS, help="for `scenarios` and `carriers`")
    add("--scenarios", nargs="+", choices=[each.name for each in scenarios.SCENARIOS], help="only these")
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
    chosen = {
        method: replace(settings, method=method) for method in dict.fromkeys(["auto", *arguments.methods])
    }
    wanted = [each for each in scenarios.SCENARIOS if each.name in (arguments.scenarios or each.name.split())]
    results = scenarios.measure(wanted, arguments.instances, chosen)
    if not arguments.scenarios:
        method = f"instances a point: {arguments.instances}; each run stopped at {settings.time_limit:g} s"
        plots.draw(results[:4], f"40 sources ({method})", arguments.output / "scenarios-sources.png")
        plots.draw(results[4:], f"A risk at every node ({method})", arguments.output / "scenarios-risk.png")


def run_carriers(arguments: argparse.Namespace, settings: Settings) -> None:
    times = growth.carriers(arguments.instances, settings, with_mip="mip" in arguments.methods)
    plots.draw_growth(times, settings.time_limit, arguments.output / "carriers.png")


def main() -> None:
    arguments = parse_arguments()
    arguments.output.mkdir(parents=True, exist_ok=True)
    settings, seeds = Settings(solver=arguments.solver, time_limit=arguments.time_limit), arguments.instances
    given = list(queries.from_folder(arguments.cases)) if arguments.cases else None
    suites = {
        "carriers": lambda: run_carriers(arguments, settings),
        "boxes": lambda: methods.hard(queries.with_boxes(seeds), settings),
        "routing": lambda: methods.hard(queries.with_routing(seeds), settings),
        "methods": lambda: methods.compare(given or queries.like_the_paper(), settings),
        "scenarios": lambda: run_scenarios(arguments, settings),
        "hard": lambda: methods.hard(given or queries.far_attackers(seeds), settings),
        "strict": lambda: methods.hard(queries.strict_grids(seeds), settings),
        "frontier": lambda: methods.frontiers(given or queries.like_the_paper(), settings),
        "scale": lambda: processes.scale(settings),
        "example": processes.example,
    }
    next(queries.like_the_paper()).run(
        settings
    )  # pays for the solver's import, which no table should include
    for name in arguments.suites or SUITES:
        print(f"\n## {name}")
        suites[name]()


if __name__ == "__main__":
    main()
