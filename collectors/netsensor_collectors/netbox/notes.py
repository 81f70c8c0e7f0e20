"""One note for many links or devices, or none if there are none."""

from collections.abc import Iterator, Sequence
from typing import Literal

from netsensor.plugins import Link, Note, count, some


def on_links(
    kind: Literal["assumed", "warning", "info"], links: Sequence[Link], what: str, remedy: str = ""
) -> Iterator[Note]:
    if links:
        shown = some(sorted(link.label for link in links), most=2)
        yield Note(kind, f"{count(len(links), 'link')} in NetBox {what}: {shown}. {remedy}".strip())


def on_devices(names: Sequence[str], lack: str) -> Iterator[Note]:
    if names:
        verb = "has" if len(names) == 1 else "have"
        yield Note("warning", f"{count(len(names), 'device')} in NetBox {verb} {lack}: {some(names)}.")
