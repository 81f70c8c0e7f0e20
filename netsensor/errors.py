"""Every error that a user can cause or cure. The CLI prints these without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class NetsensorError(Exception):
    """The root of all netsensor errors."""


class InputError(NetsensorError):
    """Bad input: where it is, what is wrong, and what to write instead."""

    def __init__(
        self, problem: str, *, remedy: str = "", file: Path | str | None = None, line: int | None = None
    ) -> None:
        self.problem, self.remedy, self.file, self.line = problem, remedy, file, line
        place = "" if file is None else f"{file}: " if line is None else f"{file}:{line}: "
        super().__init__(f"{place}{problem}. {remedy}" if remedy else f"{place}{problem}")


class MultipleInputError(InputError):
    """Several mistakes at once, so that one run shows them all."""

    def __init__(self, errors: Iterable[InputError]) -> None:
        self.errors = [single for error in errors for single in flatten(error)]
        super().__init__("\n".join(map(str, self.errors)))


class IncompleteTopologyError(NetsensorError):
    """The topology is incomplete or too old to trust."""


class SolverError(NetsensorError):
    """The chosen solver cannot run, or cannot take this model."""


class StoreError(NetsensorError):
    """The state folder is locked, damaged, full, or written by a newer release."""


def flatten(error: InputError) -> list[InputError]:
    return error.errors if isinstance(error, MultipleInputError) else [error]


def raise_all(errors: list[InputError]) -> None:
    if errors:
        raise errors[0] if len(errors) == 1 else MultipleInputError(errors)


def did_you_mean(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    by_folded = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(word.casefold(), by_folded, n=1)
    return f"Did you mean '{by_folded[close[0]]}'?" if close else otherwise
