"""The one place where a user's file becomes text."""

from pathlib import Path

from netsensor.errors import InputError


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", remedy="Check the path.", file=path) from None
    except UnicodeDecodeError:
        raise InputError("this is not UTF-8 text", remedy="Save it as UTF-8.", file=path) from None
