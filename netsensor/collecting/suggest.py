"""Rules for `other_ports` that would settle the unexplained ports, guessed from their descriptions."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from netsensor.inventory.rules import describes
from netsensor.names import clean_name
from netsensor.topology.model import PortAccount, Topology

_KINDS = {  # the first that fits counts, so what may carry an attack comes first
    "transit": r"transit|upstream|internet|isp",
    "peering": r"peer(?:s|ing)?|pni|ixp?|cix|amsix|decix|linx|exchange",
    "customer": r"cust(?:omers?)?|clients?|subscribers?|downstream",
    "server": r"srv|servers?|hosts?|esxi?|hypervisor|compute|storage",
    "management": r"mgmt|management|oob|console|ipmi|idrac|span|mirror",
}
_PATTERNS = {kind: re.compile(rf"(?<![a-z])(?:{words})(?![a-z])") for kind, words in _KINDS.items()}
_PREFIX = re.compile(r"[\W_]*[^\W\d_]+[\W_]?")
_WORTH_A_GLOB = 3  # ports


@dataclass(frozen=True)
class Suggestion:
    kind: str  # "link", "unknown", or one of the kinds above
    rule: dict[str, Any]
    ports: Sequence[PortAccount]


def suggestions(topology: Topology, ports: Sequence[PortAccount]) -> list[Suggestion]:
    """In the order in which the rules must stand: ports named one by one come before any glob."""
    links: dict[str, list[PortAccount]] = defaultdict(list)
    kinds: dict[str, list[PortAccount]] = defaultdict(list)
    for port, node in _with_neighbours(topology, ports):
        (links[node] if node else kinds[_kind(port.description)]).append(port)
    found = [
        Suggestion("link", {"ports": _listed(own), "neighbour": node}, own)
        for node, own in sorted(links.items())
    ]
    globs = {kind: _globs(kinds[kind]) for kind in (*_KINDS, "unknown") if kind in kinds}
    by_glob = []
    for kind, own in globs.items():
        verdict = {"ignore": True} if kind == "management" else {"role": kind}
        fitting = [port for port in kinds[kind] if _first_fit(port, globs) == kind]
        if rest := [port for port in kinds[kind] if _first_fit(port, globs) != kind]:
            found.append(Suggestion(kind, {"ports": _listed(rest), **verdict}, rest))
        if fitting:
            by_glob.append(Suggestion(kind, {"description": own if own[1:] else own[0], **verdict}, fitting))
    return [*found, *by_glob]


def _kind(description: str) -> str:
    """The first word decides where it can: "CUST acme transit" is a customer."""
    texts = (_prefix(description), description.casefold())
    return next(
        (kind for text in texts for kind, words in _PATTERNS.items() if words.search(text)), "unknown"
    )


def _prefix(description: str) -> str:
    match = _PREFIX.match(description)
    return match[0].casefold() if match else ""


def _globs(ports: Sequence[PortAccount]) -> list[str]:
    prefixes = Counter(_prefix(port.description) for port in ports)
    spelled = {_prefix(port.description): port.description for port in reversed(ports)}
    globs = (
        f"{spelled[prefix][: len(prefix)].replace('*', '?')}*"
        for prefix, number in sorted(prefixes.items())
        if prefix and (number >= _WORTH_A_GLOB or _kind(prefix) != "unknown")
    )
    return [glob for glob in globs if glob == clean_name(glob)]


def _first_fit(port: PortAccount, globs: dict[str, list[str]]) -> str | None:
    return next((kind for kind, own in globs.items() if describes(tuple(own), port.description)), None)


def _listed(ports: Sequence[PortAccount]) -> dict[str, list[str]]:
    by_device = defaultdict(list)
    for port in ports:
        by_device[port.device].append(port.port)
    return dict(by_device)


def _with_neighbours(
    topology: Topology, ports: Sequence[PortAccount]
) -> Iterator[tuple[PortAccount, str | None]]:
    """A customer's or a server's port may mention a router: that is a link only if the router agrees."""
    names = {_words(name): name for name in topology.nodes}
    named = {port: _named(port, names) for port in ports}
    mutual = {(port.device, node) for port, node in named.items()}
    devices = {port.device for port in topology.ports or ()}
    for port, node in named.items():
        is_plain = (
            _kind(port.description) == "unknown" or node not in devices or (node, port.device) in mutual
        )
        yield port, node if is_plain else None


def _named(port: PortAccount, names: dict[tuple[str, ...], str]) -> str | None:
    """The one other node that the description names. core-1 is not named in ams-core-1, if that is a node."""
    words, found, start = _words(port.description), set(), 0
    while start < len(words):
        end = next((end for end in range(len(words), start, -1) if words[start:end] in names), 0)
        found |= {names[words[start:end]]} - {port.device} if end else set()
        start = end or start + 1
    return found.pop() if len(found) == 1 else None


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", text.casefold()))
