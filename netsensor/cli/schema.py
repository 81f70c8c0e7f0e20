"""`netsensor schema`."""

from typing import Annotated, Literal

import typer

from netsensor.cli import options
from netsensor.cli.console import show


def schema(
    file: Annotated[
        Literal["inventory", "policy", "deployed", "topology"], typer.Argument(help="Which file.")
    ],
    output: options.OutputOption = None,
) -> None:
    """Print the JSON Schema of a YAML file, for your editor."""
    from netsensor.json_schemas import json_schema

    show(json_schema(file), output)
