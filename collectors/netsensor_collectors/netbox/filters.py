"""Refusing a filter that NetBox would ignore.

NetBox publishes its keys only in a schema of many megabytes, which lacks the custom fields. So each key is
tried: one that leaves every device in, whatever its value, is ignored.
"""

import re
from collections.abc import Mapping, Sequence

from netsensor.plugins import InputError, did_you_mean
from netsensor_collectors.netbox.client import Client, RefusedError
from netsensor_collectors.netbox.shapes import CustomFields

_BY_SLUG_OR_ID = (
    *("site", "site_group", "region", "location", "role", "platform", "manufacturer", "device_type"),
    *("tenant", "tenant_group", "cluster_group", "tag"),
)
_BOOLEAN = ("has_primary_ip", "has_oob_ip", "virtual_chassis_member", "interfaces")
_USUAL = (  # for suggestions only
    *_BY_SLUG_OR_ID,
    *(f"{key}_id" for key in (*_BY_SLUG_OR_ID, "rack", "cluster", "virtual_chassis")),
    *_BOOLEAN,
    *("id", "name", "status", "model", "serial", "asset_tag", "description", "q"),
)
_NEGATED = re.compile(r"(.+?)(?:__n|(__)n(i\w+))")
_OPPOSITE = {"true": "false", "false": "true"}
_NONSENSE = "netsensor-no-such-value"


def check_filter(client: Client, filters: Mapping[str, Sequence[str]]) -> None:
    if not filters:
        return
    total, first = client.sample(CustomFields, "dcim/devices", {})
    known = [*_USUAL, *(f"cf_{name}" for device in first for name in device.custom_fields)]
    for key, values in filters.items():
        if total and key != "ordering" and not _has_effect(client, key, values, total):
            problem = (
                f"NetBox ignores '{key}: {', '.join(values)}' under `filter`, and would list every device"
            )
            raise InputError(problem, remedy=_remedy(key, values[-1], known))


def _has_effect(client: Client, key: str, values: Sequence[str], total: int) -> bool:
    def fitting(key: str, *values: str) -> int:
        try:
            return client.sample(CustomFields, "dcim/devices", {key: values})[0]
        except RefusedError as error:
            if error.status != 400:
                raise
            return 0  # it knows the key well enough to refuse the value

    if fitting(key, *values) != total:
        return True
    if negated := _NEGATED.fullmatch(key):
        return fitting("".join(negated.groups("")), *values) == 0
    return fitting(key, _OPPOSITE.get(values[-1].lower(), _NONSENSE)) != total


def _remedy(key: str, value: str, known: Sequence[str]) -> str:
    field, _, lookup = key.partition("__")
    if field not in known:
        return did_you_mean(field, known, "Use a filter of /api/dcim/devices/, such as site, role or tag.")
    if (key in _BOOLEAN or lookup == "empty") and value.lower() not in _OPPOSITE:
        return "Write true or false."
    if lookup:
        return f"Did you mean '{field}'? It does not take '__{lookup}'."
    return "This NetBox lacks that filter, or has it turned off. Choose the devices by another."
