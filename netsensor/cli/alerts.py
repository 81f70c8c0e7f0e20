"""`netsensor alerts`."""

from importlib.resources import files

from netsensor.cli import options
from netsensor.cli.console import show


def alerts(output: options.OutputOption = None) -> None:
    """Print Prometheus alert rules for plan's --metrics-file."""
    show(files("netsensor.cron").joinpath("alerts.yml").read_text(encoding="utf-8"), output)
