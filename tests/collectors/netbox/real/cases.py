"""The networks that the tests read, each at the site that bears its name. Runs inside NetBox."""

import cases_of_cabling
import cases_of_circuits
import cases_of_devices
from builder import Site, cable, device_field, user
from django.db import transaction

_BASIC = ("device", "interface", "cable", "circuit")
_ALL = (*_BASIC, "virtualcircuit", "virtualcircuittermination")


@transaction.atomic
def build():
    device_field("zone")
    user("reader", _ALL)
    user("basic", _BASIC)
    for things, model in (("ports", "interface"), ("devices", "device"), ("circuits", "circuit")):
        user(f"no-secret-{things}", _ALL, secretive=model)
    for module in (cases_of_cabling, cases_of_circuits, cases_of_devices):
        for name, case in vars(module).items():
            if getattr(case, "__module__", None) == module.__name__:
                case(_with_a_target(Site(name.replace("_", "-"))))


def _with_a_target(site):
    """Every case starts as 10G of transit on `edge`, and 400G from there to `dc`."""
    cable(site.port("edge", 10, name="up"), site.circuit("base", provider="basic"))
    cable(site.port("edge", 400, name="down"), site.port("dc", 400, name="up"))
    return site
