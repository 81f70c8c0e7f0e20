"""The options of `netsensor plan`."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

import typer

from netsensor.cli import options
from netsensor.errors import InputError


@dataclass(frozen=True)
class GoalOptions:
    quality: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="Goal: fewest sensors that cut the worst attack by 0.8, say."),
    ] = None
    max_flow: Annotated[
        str | None,
        typer.Option(metavar="RATE", help="Goal: fewest sensors that hold every attack to 10G, say."),
    ] = None
    sensors: Annotated[
        int | None, typer.Option(metavar="N", help="Goal: lowest worst attack with N sensors.")
    ] = None
    budget: Annotated[
        str | None, typer.Option(metavar="COST", help="Goal: lowest worst attack for this cost.")
    ] = None
    each_target: Annotated[
        bool | None,
        typer.Option(
            "--each-target/--no-each-target",
            help="Take --quality against each target's own baseline.",
            show_default=False,
        ),
    ] = None
    no_worse: Annotated[
        bool | None,
        typer.Option(
            "--no-worse/--allow-worse", help="Let no more reach any target than today.", show_default=False
        ),
    ] = None
    max_changes: Annotated[
        int | None, typer.Option(metavar="N", help="At most N adds, moves and removals.")
    ] = None
    keep_deployed: options.KeepDeployedOption = None
    survive: Annotated[
        int | None, typer.Option(metavar="0|1", help="With 1, the goal holds when any one sensor fails open.")
    ] = None


@dataclass(frozen=True)
class ResultOptions:
    format: options.FormatOption = None
    table: options.TableOption = "changes"
    output: options.OutputOption = None
    detailed_exitcode: options.DetailedExitcodeOption = False


@dataclass(frozen=True)
class CronOptions:
    quiet: Annotated[
        bool,
        typer.Option("--quiet", "-q", help="Print only news: a change, a new warning or a failure."),
    ] = False
    metrics_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write Prometheus textfile metrics, also on failure.")
    ] = None
    metrics_label: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="Put this label on every metric, to tell workspaces apart."),
    ] = None
    webhook: Annotated[
        str | None,
        typer.Option(
            metavar="URL", envvar="NETSENSOR_WEBHOOK", help="Post news here; also env:NAME or file:PATH."
        ),
    ] = None
    webhook_format: Annotated[Literal["json", "slack"], typer.Option(help="The form of the post.")] = "json"
    retain: options.RetainOption = options.RETAINED

    @property
    def labels(self) -> dict[str, str]:
        labels: dict[str, str] = {}
        for given in self.metrics_label or ():
            name, _, value = given.partition("=")
            if not (re.fullmatch(r"(?!__)[a-zA-Z_]\w*", name, re.ASCII) and value and value.isprintable()):
                remedy = "Write it like workspace=backbone; a name has letters, digits and _."
                raise InputError(f"--metrics-label {given!r} is not NAME=VALUE", remedy=remedy)
            if name in (*labels, "target", "model"):
                raise InputError(
                    f"--metrics-label: '{name}' is already in use", remedy="Choose another name."
                )
            labels[name] = value
        return labels
