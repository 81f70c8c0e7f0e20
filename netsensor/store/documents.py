"""Stored JSON documents: versioned, checksummed, written atomically."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from netsensor.errors import StoreError
from netsensor.files.atomic import write_atomically

FORMAT_VERSION = 2  # adds to format 1, whose documents open as they are


class DamagedDocumentError(StoreError):
    """A stored file cannot be used. Callers may fall back to an older one, and say so."""


def digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def write_document(path: Path, kind: str, content: Mapping[str, Any]) -> None:
    document = {"format_version": FORMAT_VERSION, "kind": kind, **content}
    write_atomically(
        path, json.dumps({**document, "checksum": digest(document)}, separators=(",", ":")) + "\n"
    )


def read_document(path: Path, kind: str) -> dict[str, Any]:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise DamagedDocumentError(
            f"{path}: cannot read it: {error.strerror}. Check the path and its permissions."
        ) from None
    except (ValueError, RecursionError):
        raise damaged(path, "it is not complete JSON") from None
    if not isinstance(document, dict) or not isinstance(document.get("format_version"), int):
        raise damaged(path, "it has no format_version")
    if document["format_version"] > FORMAT_VERSION:
        raise StoreError(
            f"{path}: format version {document['format_version']} was written by a newer netsensor; "
            f"this one reads up to version {FORMAT_VERSION}. Upgrade netsensor."
        )
    if not document.keys() & {"kind", "checksum"}:
        raise DamagedDocumentError(
            f"{path} is not a stored {kind}; the output of --format json is only a summary. "
            f"Name the {kind}'s id, or its file under .netsensor/."
        )
    if document.pop("checksum", None) != digest(document):
        raise damaged(path, "its checksum does not match")
    if document.get("kind") != kind:
        raise DamagedDocumentError(f"{path}: this is a {document.get('kind')}, not a {kind}. Name a {kind}.")
    return document


def damaged(path: Path | str, reason: str) -> DamagedDocumentError:
    return DamagedDocumentError(f"{path} is damaged: {reason}. Restore it from a backup, or delete it.")
