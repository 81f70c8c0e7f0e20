"""A device's ports, under every name by which it and its neighbours call them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fnmatch import translate
from functools import cache, cached_property, lru_cache

from netsensor.topology.observations import Port

_KIND_AND_NUMBER = re.compile(r"([a-z][a-z-]*)(\d.*)")
_SUBINTERFACE = re.compile(r"(.+)\.\d+")
_MAC = re.compile(
    r"(?:[0-9a-f]{1,2}[:\- ]){5}[0-9a-f]{1,2}|(?:[0-9a-f]{4}[.-]){2}[0-9a-f]{4}|[0-9a-f]{6}-?[0-9a-f]{6}"
)
_BUNDLE = re.compile(
    r"(ae|port-?channel|bundle-ether|eth-trunk|lag-?|trk|bond|reth|(bridge|route|link)-aggregation|[br]agg)\d+"
)
_CUT_NAME_LENGTH = 16  # NX-OS keeps no more of a neighbour's port id


@lru_cache(maxsize=1 << 16)
def mac_address(text: str) -> str | None:
    """`00:1c:73:0a:0b:0c`, from any vendor's spelling; None for anything else, and for all zeros."""
    text = text.strip().lower()
    if not _MAC.fullmatch(text):
        return None
    digits = "".join(part.zfill(2) for part in re.split(r"[:\-. ]", text))
    return bytes.fromhex(digits).hex(":") if digits.strip("0") else None


@cache
def port_key(name: str) -> str:
    """One spelling for Te1/1, TenGigE1/1 and TenGigabitEthernet 1/1. For comparing only."""
    text = "".join(name.casefold().split())
    match = _KIND_AND_NUMBER.fullmatch(text)
    return _long_kinds().get(match[1], match[1]) + match[2] if match else text


@cache
def _long_kinds() -> dict[str, str]:
    from netutils.constants import BASE_INTERFACES

    kinds = {short.casefold(): long.casefold() for short, long in BASE_INTERFACES.items()}
    lacking = {
        "fif": "fiftygige",
        "fou": "fourhundredgige",
        "be": "bundle-ether",
        "mg": "mgmteth",
        "po": "port-channel",
    }
    return kinds | {short: kinds.get(long, long) for short, long in lacking.items()} | {"mgmt": "management"}


def is_bundle_name(name: str) -> bool:
    return bool(_BUNDLE.fullmatch(port_key(name)))


def matches(text: str, globs: tuple[str, ...]) -> bool:
    """Without regard to case. Text equal to a glob matches it, brackets and all."""
    return bool(_pattern(globs).match(text.casefold()))


@cache
def _pattern(globs: tuple[str, ...]) -> re.Pattern[str]:
    folded = [glob.casefold() for glob in globs]
    return re.compile(
        "|".join((*map(translate, folded), *(rf"{re.escape(glob)}\Z" for glob in folded), "(?!)"))
    )


def port_matches(port: Port, globs: tuple[str, ...]) -> bool:
    names = (port.name, port.name.removesuffix(".0"), port_key(port.name), *port.aliases[:1])
    return any(matches(name, globs) for name in names)


class PortTable:
    def __init__(self, *lists: Iterable[Port]) -> None:
        """Each list is one collector's view of the same ports."""
        self._by_name: dict[str, Port] = {}
        for ports in lists:
            earlier = PortTable(self) if self._by_name else None
            for port in ports:
                twin = (earlier.named(port.name) if earlier else None) or self._by_name.get(port.name)
                self._by_name[(twin or port).name] = _combined(twin, port) if twin else port

    def __iter__(self) -> Iterator[Port]:
        return iter(self._by_name.values())

    def named(self, name: str) -> Port | None:
        return (
            self._by_name.get(name)
            or self._only(("name", port_key(name)))
            or self._only(("alias", port_key(name)))
        )

    def local(self, name: str) -> Port:
        """The physical port that the device itself, or its operator, calls so."""
        port = self.named(name)
        if port is None and (sub := _SUBINTERFACE.fullmatch(name)):
            port = self.named(sub[1]) or Port(name=sub[1])
        return self.physical(port or Port(name=name))

    def advertised(self, port_id: str, description: str = "") -> Port | None:
        """The physical port that a neighbour means, by whatever the neighbour was told."""
        found = (
            self.named(port_id)
            or self._only(("mac", mac_address(port_id) or ""))
            or (self.named(description) if port_id.isdigit() or not port_id or mac_address(port_id) else None)
            or self._only(("index", port_id))
            or self.named(port_id.rpartition(".")[0])
            or self._in_path(port_id)
            or self._cut_short(port_id)
            or self.named(description)
            or self._only(("description", description))
        )
        return self.physical(found) if found else None

    def physical(self, port: Port) -> Port:
        sub = _SUBINTERFACE.fullmatch(port.name)
        return self._by_name.get(sub[1], port) if sub else port

    def bundle_of(self, port: Port) -> str | None:
        return self._bundles.get(port.name)

    def members(self, bundle: Port) -> list[Port]:
        return self._members.get(bundle.name, [])

    def is_bundle(self, port: Port) -> bool:
        return port.name in self._members or is_bundle_name(port.name)

    @cached_property
    def _bundles(self) -> dict[str, str]:
        """Junos bundles logical units (xe-0/0/0.0 in ae0.0); what counts is the ports under them."""
        pairs = ((self.physical(port).name, self.local(port.bundle).name) for port in self if port.bundle)
        return {member: bundle for member, bundle in pairs if member != bundle}

    @cached_property
    def _members(self) -> dict[str, list[Port]]:
        members = defaultdict(list)
        for member, bundle in self._bundles.items():
            members[bundle].append(self._by_name[member])
        return members

    @cached_property
    def _index(self) -> dict[tuple[str, str], dict[str, Port]]:
        index: dict[tuple[str, str], dict[str, Port]] = defaultdict(dict)
        for port in self:
            keys = [("name", port_key(port.name)), *(("alias", port_key(alias)) for alias in port.aliases)]
            keys += [("index", str(port.index or "")), ("description", port.description)]
            if self.physical(port) is port:
                keys.append(("mac", mac_address(port.mac or "") or ""))
            for key in keys:
                if key[1]:
                    index[key][port.name] = port
        return index

    def _only(self, key: tuple[str, str]) -> Port | None:
        ports = self._index.get(key, {})
        return next(iter(ports.values())) if len(ports) == 1 else None

    def _in_path(self, port_id: str) -> Port | None:
        """MikroTik advertises bridge1/trunk/ether4."""
        last = port_id.rpartition("/")[2]
        return self.named(last) if last[:1].isalpha() else None

    def _cut_short(self, port_id: str) -> Port | None:
        if len(port_id) < _CUT_NAME_LENGTH:
            return None
        ports = [
            port for port in self if any(name.startswith(port_id) for name in (port.name, *port.aliases))
        ]
        return ports[0] if len(ports) == 1 else None


def _combined(first: Port, second: Port) -> Port:
    faster = max(first, second, key=lambda port: port.bps or 0)
    return replace(
        first,
        bps=faster.bps,
        speed_origin=faster.speed_origin,
        speed_doubt=faster.speed_doubt,
        description=first.description or second.description,
        up=second.up if first.up is None else first.up or second.up or False,
        mac=first.mac or second.mac,
        aliases=(*first.aliases, second.name, *second.aliases),
        index=first.index or second.index,
        bundle=first.bundle or second.bundle,
        kind=first.kind or second.kind,
        lower=first.lower or second.lower,
    )
