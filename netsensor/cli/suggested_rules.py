"""Suggested rules as YAML that can be appended to the inventory, with what to check in its comments."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from textwrap import indent, wrap

import yaml

from netsensor.collecting.reconcile.accounts import NO_EVIDENCE
from netsensor.collecting.suggest import Suggestion
from netsensor.files.yaml_file import YamlFile
from netsensor.notes import some
from netsensor.report.plain import one_line
from netsensor.units import count, format_rate

_KEY = "other_ports"
_WIDTH = 100
_CHECKS = {
    "link": "The description names this node: check that the cable still ends there.",
    "management": "An attack that enters by an ignored port is never counted: check that none can.",
    "unknown": "Nothing tells what these are. If an attack can enter there, make the role a source.",
}


def rules_text(found: Sequence[Suggestion], inventory: YamlFile | None) -> str:
    """It begins with a line break, as the inventory may end without one."""
    head, margin = _head(inventory)
    lines = ["", *_comment("Guessed from descriptions by `netsensor ports --suggest`: check each rule.")]
    if roles := [f"{{role: {role}}}" for role in _roles(found)]:
        lines += _comment("A port with a role counts as an attacker only if the policy says so, such as by")
        lines.append(f"#   sources: [{', '.join(roles)}]")
    lines += head
    for each in found:
        rule = yaml.safe_dump(
            each.rule, default_flow_style=True, sort_keys=False, width=_WIDTH, allow_unicode=True
        )
        item = f"- {indent(rule, '  ').strip()}"
        lines += (
            indent(line, margin) for line in (*chain.from_iterable(map(_comment, _remarks(each))), item)
        )
    return "\n".join(lines) + "\n"


def _head(inventory: YamlFile | None) -> tuple[list[str], str]:
    """A key may stand only once: where the file ends with this one, its list goes on."""
    if inventory is None or _KEY not in inventory.data:
        return [f"{_KEY}:"], "  "
    line = inventory.line_of([_KEY])
    rest = "\n".join(inventory.text.splitlines()[line - 1 :])
    items = re.match(rf"{_KEY}: *(?:#.*)?(?:\n *(?:#.*)?)*?(?:\n( *)- |\Z)", rest)
    if items and list(inventory.data)[-1] == _KEY:
        return [], "  " if items[1] is None else items[1]
    how = f"{inventory.path.name} has `{_KEY}` on line {line}: add these rules to that list, without the key."
    return [*_comment(how), f"{_KEY}:"], "  "


def _roles(found: Sequence[Suggestion]) -> list[str]:
    roles = dict.fromkeys(each.rule["role"] for each in found if "role" in each.rule)
    return [role for role in roles if role != "server"] or list(roles)


def _remarks(suggestion: Suggestion) -> Iterator[str]:
    ports = suggestion.ports
    example = next((f', such as "{port.description}"' for port in ports if port.description), "")
    total = sum(port.bps or 0 for port in ports)
    yield f"{count(len(ports), 'port')}{f', {format_rate(total)}' if total else ''}{example}."
    if suggestion.kind in _CHECKS:
        yield _CHECKS[suggestion.kind]
    if hints := [f"{port.label} ({port.reason})" for port in ports if port.reason not in ("", NO_EVIDENCE)]:
        yield f"Look at {some(hints, 2)}."
    if suggestion.kind != "management" and (unknown := [port.label for port in ports if port.bps is None]):
        yield f"Give the speed of {some(unknown, 3)} under `speeds`, or `plan` will refuse."


def _comment(text: str) -> list[str]:
    safe = "".join(char if char.isprintable() else "?" for char in one_line(text))
    return [f"# {line}" for line in wrap(safe, _WIDTH, break_long_words=False, break_on_hyphens=False)]
