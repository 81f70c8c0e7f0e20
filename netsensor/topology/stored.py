"""The graph attributes of netsensor's own documents: the format, the notes and the ports' accounts."""

from dataclasses import MISSING, fields
from pathlib import Path
from typing import Any, get_args

from netsensor.files.json_file import parse_json
from netsensor.notes import Note, NoteKind
from netsensor.topology.attributes import Attributes
from netsensor.topology.model import PortAccount, PortState, Topology

FORMAT_KEY = "netsensor_format"
FORMAT = 1
_PORT_DEFAULTS = {field.name: field.default for field in fields(PortAccount)}
_PORT_TYPES = dict.fromkeys(_PORT_DEFAULTS, str) | {"bps": int, "held": bool}


def graph_attributes(topology: Topology) -> dict[str, Any]:
    attributes = {FORMAT_KEY: FORMAT, "notes": _note_entries(topology.notes)}
    if topology.routing_notes:
        attributes["routing_notes"] = _note_entries(topology.routing_notes)
    if topology.ports is not None:
        attributes["ports"] = [
            {key: value for key, usual in _PORT_DEFAULTS.items() if (value := getattr(port, key)) != usual}
            for port in topology.ports
        ]
    return attributes


def is_own(attributes: Attributes) -> bool:
    if FORMAT_KEY in attributes and str(attributes[FORMAT_KEY]) != str(FORMAT):
        raise ValueError(f"this release reads {FORMAT_KEY} {FORMAT} only. Upgrade netsensor")
    return FORMAT_KEY in attributes


def stored_notes(stored: Any, path: Path | None) -> tuple[Note, ...]:
    """Another program's `notes` are skipped; a kind that this release does not know is a warning."""
    if isinstance(stored, str) and stored.startswith('[{"kind"'):  # GraphML has no lists
        stored = parse_json(stored, path or Path("notes"))
    return tuple(
        Note(note["kind"] if note["kind"] in get_args(NoteKind) else "warning", str(note["message"]))
        for note in (stored if isinstance(stored, list) else ())
        if isinstance(note, dict) and {"kind", "message"} <= note.keys()
    )


def stored_ports(stored: Any, path: Path | None) -> tuple[PortAccount, ...] | None:
    if stored is None:
        return None
    entries = parse_json(stored, path or Path("ports")) if isinstance(stored, str) else stored
    if not isinstance(entries, list) or not all(map(_is_port, entries)):
        raise ValueError("its 'ports' are damaged. Export it again")
    return tuple(
        PortAccount(**{key: entry[key] for key in entry.keys() & _PORT_DEFAULTS}) for entry in entries
    )


def _is_port(entry: Any) -> bool:
    return (
        isinstance(entry, dict)
        and entry.get("state") in get_args(PortState)
        and all(
            type(entry[key]) is kind if key in entry else _PORT_DEFAULTS[key] is not MISSING
            for key, kind in _PORT_TYPES.items()
        )
        and entry.get("bps", 0) >= 0
    )


def _note_entries(notes: tuple[Note, ...]) -> list[dict[str, str]]:
    return [{"kind": note.kind, "message": note.message} for note in notes]
