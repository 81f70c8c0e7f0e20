"""The NAPALM driver for a platform, in the words of Ansible, Netmiko, NetBox or a spreadsheet."""

import re
from functools import lru_cache

from netsensor.files.headers import header_key

_BUILT_IN = {  # the first match counts
    "iosxr_netconf": "iosxrnetconf",
    "iosxr": "iosxr|ciscoxr",
    "nxos_ssh": "nxosssh",
    "nxos": "nxos|nexus",
    "junos": "junos|^juniper$",
    "eos": r"^eos|aristaeos|^arista$",
    "ios": r"^ios|ciscoios|ciscoxe",
}


@lru_cache(maxsize=256)
def napalm_driver(platform: str) -> str | None:
    key = header_key(platform)
    if driver := next((driver for driver, pattern in _BUILT_IN.items() if re.search(pattern, key)), None):
        return driver
    from netutils.lib_mapper import ANSIBLE_LIB_MAPPER, NAPALM_LIB_MAPPER, NAPALM_LIB_MAPPER_REVERSE

    name = platform.lower().replace("-", "_")  # community drivers, which are installed separately
    return (
        name
        if name in NAPALM_LIB_MAPPER
        else NAPALM_LIB_MAPPER_REVERSE.get(ANSIBLE_LIB_MAPPER.get(name, name))
    )
