"""Builds networks through NetBox's own models, so that each is one that NetBox accepts. Runs inside it."""

from collections import Counter

from circuits import models as circuits
from core.models import ObjectType
from dcim import models as dcim
from extras.models import CustomField, Tag
from ipam.models import IPAddress
from tokens import token_of
from users.models import ObjectPermission, Token, User
from wireless.models import WirelessLink

GBPS = 10**6  # NetBox counts in kbit/s
_TYPES = {
    1: "1000base-t",
    10: "10gbase-lr",
    25: "25gbase-sr",
    40: "40gbase-sr4",
    100: "100gbase-lr4",
    400: "400gbase-dr4",
}


def create(model, /, **fields):
    item = model(**fields)
    item.full_clean()
    item.save()
    return item


def slugged(model, slug):
    name = slug.replace("-", " ").title()
    return model.objects.filter(slug=slug).first() or create(model, name=name, slug=slug)


def reloaded(item):
    return type(item).objects.get(pk=item.pk)


def change(item, **fields):
    item = reloaded(item)
    for name, value in fields.items():
        setattr(item, name, value)
    item.save()


def cable(*sides, **fields):
    a, b = ([reloaded(end) for end in (side if isinstance(side, list) else [side])] for side in sides)
    return create(dcim.Cable, a_terminations=a, b_terminations=b, **fields)


def radio(a, b, **fields):
    create(WirelessLink, interface_a=a, interface_b=b, **fields)


def address(port, text):
    return create(IPAddress, address=text, assigned_object=port)


def provider_network(name, provider):
    return create(circuits.ProviderNetwork, name=name, provider=slugged(circuits.Provider, provider))


def virtual_circuit(cid, network, *units, kind="e-line", **fields):
    kind = slugged(circuits.VirtualCircuitType, kind)
    circuit = create(circuits.VirtualCircuit, cid=cid, provider_network=network, type=kind, **fields)
    for unit in units:
        create(circuits.VirtualCircuitTermination, virtual_circuit=circuit, interface=unit)


def device_field(name):
    create(CustomField, name=name, type="text").object_types.add(
        ObjectType.objects.get_for_model(dcim.Device)
    )


def user(name, models, secretive=None):
    """May view `models`; of the model `secretive`, only what is not described as secret."""
    account = User.objects.create_user(name)
    for model in models:
        limits = {"description": ""} if model == secretive else None
        permission = ObjectPermission.objects.create(
            name=f"{name} {model}", actions=["view"], constraints=limits
        )
        permission.object_types.add(ObjectType.objects.get(model=model))
        permission.users.add(account)
    key, _, secret = token_of(name).removeprefix("nbt_").rpartition(".")
    Token(user=account, version=2 if key else 1, key=key or None, token=secret, write_enabled=False).save()


class Site:
    """One case. Devices are made when they are first named, and ports are numbered et-1, et-2, ..."""

    def __init__(self, slug):
        self.site, self._devices, self._ports = slugged(dcim.Site, slug), {}, Counter()
        maker = slugged(dcim.Manufacturer, "acme")
        self._type, _ = dcim.DeviceType.objects.get_or_create(manufacturer=maker, model="M1", slug="m1")

    def device(self, key, role="router", site=None, tags=(), ip=None, platform=None, **fields):
        self._devices[key] = device = create(
            dcim.Device,
            site=slugged(dcim.Site, site) if site else self.site,
            role=slugged(dcim.DeviceRole, role),
            platform=platform and slugged(dcim.Platform, platform),
            device_type=self._type,
            **{"name": key, **fields},
        )
        device.tags.set([slugged(Tag, tag) for tag in tags])
        if ip:
            change(device, primary_ip4=address(self.port(key, "virtual", name="lo0"), ip))
        return device

    def _device(self, key):
        return self._devices.get(key) or self.device(key)

    def stack(self, name, *members):
        chassis = create(dcim.VirtualChassis, name=name)
        for position, key in enumerate(members):
            change(self._device(key), virtual_chassis=chassis, vc_position=position)

    def port(self, device, kind=10, name=None, **fields):
        self._ports[device] += name is None
        name, kind = name or f"et-{self._ports[device]}", _TYPES.get(kind, kind)
        return create(dcim.Interface, device=self._device(device), name=name, type=kind, **fields)

    def ports(self, device, kind, number):
        return [self.port(device, kind) for _ in range(number)]

    def unit(self, device, parent):
        return self.port(device, "virtual", name=f"{parent.name}.7", parent=parent)

    def channelised(self, device, kind, defined=4):
        parent = self.port(device, kind, channels=4)
        for number in range(1, defined + 1):
            self.port(device, "channel", name=f"{parent.name}:{number}", parent=parent, channel_id=number)
        return parent

    def link(self, a, b, kind=10, **fields):
        cable(self.port(a, kind), self.port(b, kind), **fields)

    def panel(self, positions=1):
        """Its front ports and its rear port."""
        device = self.device(f"panel-{len(self._devices)}", "panel")
        rear = create(dcim.RearPort, device=device, name="rear", type="mpo", positions=positions)
        fronts = [create(dcim.FrontPort, device=device, name=str(n), type="lc") for n in range(positions)]
        for position, front in enumerate(fronts, 1):
            mapping = {"front_port": front, "rear_port": rear, "rear_port_position": position}
            create(dcim.PortMapping, device=device, **mapping)
        return fronts, rear

    def patched(self, end, **fields):
        """Lead `end` through a panel, and give the port where it comes out."""
        (front,), rear = self.panel()
        cable(end, front, **fields)
        return rear

    def circuit(self, cid, kind="transit", gbps=None, provider="carrier", into=None, **fields):
        """Its end at this site. The other is in the provider network `into`, or absent."""
        circuit = create(
            circuits.Circuit,
            cid=f"{self.site.slug}/{cid}",
            type=slugged(circuits.CircuitType, kind),
            provider=slugged(circuits.Provider, provider),
            **fields,
        )
        if into:
            create(circuits.CircuitTermination, circuit=circuit, term_side="Z", termination=into)
        near = {"termination": self.site, "port_speed": gbps and gbps * GBPS}
        return create(circuits.CircuitTermination, circuit=circuit, term_side="A", **near)

    def carried(self, end, *arguments, **fields):
        """Lead `end` over a circuit with two ends, and give the far one."""
        cable(end, near := self.circuit(*arguments, **fields))
        return self.far_end(near)

    def far_end(self, near):
        return create(circuits.CircuitTermination, circuit=near.circuit, term_side="Z", termination=self.site)
