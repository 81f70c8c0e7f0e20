"""Figures like the paper's 5 and 6: the answers and times of scenarios 1 and 3, and the times of 2 and 4."""

from collections.abc import Callable, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.growth import Times
from benchmarks.scenarios import Result

STYLES = {
    "auto": ("default", "o-"),
    "mip": ("mip", "s--"),
    "iterative": ("iterative", "^:"),
    "iterative-mip": ("iterative-mip", "v-."),
}


def draw(results: Sequence[Result], title: str, path: Path) -> None:
    """`results` are the four scenarios of one figure."""
    figure = Figure(figsize=(11, 6), layout="constrained")
    figure.suptitle(title)
    for (answer, time, growth), (first, second) in zip(
        figure.subplots(2, 3), (results[:2], results[2:]), strict=True
    ):
        _panel(
            answer, first, first.values, "uncontrolled flow, Mbit/s" if first.scenario.is_pc else "sensors"
        )
        for axes, result in (time, first), (growth, second):
            _panel(axes, result, result.seconds, "seconds")
            axes.set_yscale("log")
    figure.axes[0].legend()
    figure.savefig(path, dpi=90)


def draw_growth(times: Times, limit: float, path: Path) -> None:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for title, seconds in times.items():
        axes.loglog(
            list(seconds),
            list(seconds.values()),
            "s--" if "mip" in title else "o-",
            label=title.replace("`", ""),
        )
    axes.axhline(limit, color="grey", linewidth=1, label="stopped")
    axes.set(title="Generated carriers", xlabel="nodes", ylabel="seconds to a proof, median")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=90)


def _panel(axes: Axes, result: Result, figures: Callable[[str], list[float]], label: str) -> None:
    for method in result.runs:
        name, style = STYLES[method]
        axes.plot(list(result.scenario.points), figures(method), style, label=name, markersize=4)
    axes.set(title=f"Scenario {result.scenario.name}", xlabel=result.scenario.axis, ylabel=label)
    axes.grid(alpha=0.3)
