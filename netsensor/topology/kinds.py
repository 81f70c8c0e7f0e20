"""What kind of port an interface is. In doubt it is physical, since each of those must be accounted for."""

import re
from collections.abc import Container

from netsensor.topology.observations import PortKind
from netsensor.topology.ports import is_bundle_name, port_key

_UNIT = re.compile(r"(.+?)\.\d+(?:\.\d+)?")
_VIRTUAL = re.compile(
    r"(?:lo|loopback|inloopback|nu|null|tunnel|tunnel-ip|tunnel-te|register-tunnel|nve|vxlan|vethernet|console"
    r"|virtual-?(?:access|template|interface)|stack-?port|stacksub-st|logical-int|userdefinedport"
    r"|cpu(?:interface)?|sup-eth|dwdm|optics|wg|tun|gre|sit|ip6tnl|dummy|docker|system)[-\d/:]*"
    # A chip's inner ports; and Nokia's connectors, whose ports stand apart.
    r"|(?:vtss|pxc)[.-].*|stackingport.*|[\d/]+/[cm]\d+"
)
_INSIDE_JUNOS = re.compile(
    r"(?:bme|cbp|demux|dsc|esi|fti|ipip|jsrv|lsi|mif|mtun|pim[de]|pip|pp|pp[de]|rbeb|st|tap|vme|vtep)\d*"
    r"|(?:gr|ip|lc|lsq|lt|ms|mt|pd|pe|pf[eh]|si|sp|ud|ut|vcp|vt)-[\d/]+|(?:em|fxp)[1-9]|\.local\."
)
_LOGICAL = re.compile(r"(?:vlan(?:if|-interface)?|irb|bvi|bdi|vbdif|bridge|br|ve)[-\d]*")
# By IANA ifType. Fibre Channel and the optical layers under a port carry no packets of their own.
_VIRTUAL_TYPES = frozenset({24, 33, 56, 131, 150, 166, 195, 196})
_LOGICAL_TYPES = frozenset({53, 108, 134, 135, 136, 137, 142, 209})
_OTHER_TYPE, _LAG_TYPE = 1, 161
_ETHERNET = re.compile(r"(?:[a-z-]*(?:ethernet|gige)|eth|[gx]e-|et-)[\d/:]+")


def kind_of(
    name: str,
    names: Container[str],
    *,
    if_type: int | None = None,
    has_speed: bool = True,
    junos: bool = False,
) -> PortKind:
    """`names` are those of all the device's interfaces."""
    unit = _UNIT.fullmatch(name)
    key = port_key(unit[1] if unit else name)
    if if_type in _VIRTUAL_TYPES or _VIRTUAL.fullmatch(key) or (junos and _INSIDE_JUNOS.fullmatch(key)):
        return "virtual"
    if unit and (unit[1] in names or is_bundle_name(unit[1])):
        return "logical"
    if if_type == _LAG_TYPE or is_bundle_name(name):
        return "bundle"
    if not unit and _ETHERNET.fullmatch(key):
        return "physical"
    if if_type in _LOGICAL_TYPES or _LOGICAL.fullmatch(key):
        return "logical"
    return "virtual" if if_type == _OTHER_TYPE and not has_speed else "physical"
