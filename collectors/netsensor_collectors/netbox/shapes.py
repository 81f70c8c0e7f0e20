"""The parts of NetBox's objects that are used; only these fields are asked for. Speeds are in kbit/s."""

from typing import Any

from pydantic import AliasChoices, BaseModel, ConfigDict, Field, NonNegativeInt

_ABSENT = ("planned", "decommissioned")  # under any other status, a thing may carry traffic tonight


class Shape(BaseModel):
    model_config = ConfigDict(frozen=True, hide_input_in_errors=True)


class Item(Shape):
    id: int


class Named(Item):
    name: str | None = None
    slug: str | None = None


class Choice(Shape):
    value: str


class WithStatus(Item):
    status: Choice = Choice(value="active")

    @property
    def is_active(self) -> bool:
        return self.status.value == "active"

    @property
    def is_absent(self) -> bool:
        return self.status.value in _ABSENT


class Address(Shape):
    address: str


class DeviceType(Shape):
    model: str


class Chassis(Named):
    member_count: int = 0


class Device(WithStatus):
    name: str | None
    site: Named | None = None
    role: Named | None = Field(None, validation_alias=AliasChoices("role", "device_role"))
    platform: Named | None = None
    device_type: DeviceType | None = None
    primary_ip: Address | None = None
    virtual_chassis: Chassis | None = None
    interface_count: int | None = None
    tags: list[Named] = []


class CustomFields(Item):
    custom_fields: dict[str, Any] = {}


class End(Item):
    """What a cable or a path ends on: an interface, a panel's port, a circuit or a provider network."""

    url: str
    cable: Item | None = None
    circuit: Item | None = None

    @property
    def is_interface(self) -> bool:
        return "/dcim/interfaces/" in self.url


class TracedLink(Shape):
    status: str | None = None


Segment = tuple[list[End] | None, TracedLink | list[Any] | None, list[End] | None]


class Interface(Item):
    name: str
    device: Item
    type: Choice
    description: str = ""
    speed: NonNegativeInt | None = None
    enabled: bool = True
    mgmt_only: bool = False
    parent: Item | None = None
    lag: Named | None = None
    channels: int | None = None
    channel_id: int | None = None
    count_ipaddresses: int = 0
    wireless_lans: list[Item] = []
    mark_connected: bool = False
    cable: Item | None = None
    wireless_link: Item | None = None
    link_peers: list[End]
    connected_endpoints: list[End] | None
    connected_endpoints_type: str | None = None
    connected_endpoints_reachable: bool | None = None

    @property
    def far_interfaces(self) -> list[int]:
        """NetBox traces no path from a port with channels, and may end a radio's path at the radio itself."""
        ends = self.link_peers if self.wireless_link else self.connected_endpoints or self.link_peers
        return [end.id for end in ends if end.is_interface]


class Termination(Shape):
    port_speed: NonNegativeInt | None = None
    upstream_speed: NonNegativeInt | None = None
    termination_type: str | None = None
    termination: Named | None = None
    provider_network: Named | None = None  # before NetBox 4.2

    @property
    def network(self) -> Named | None:
        return (
            self.termination if self.termination_type == "circuits.providernetwork" else self.provider_network
        )


class Circuit(WithStatus):
    """A virtual circuit has a provider network, and a physical one a provider and terminations."""

    cid: str
    provider: Named | None = None
    provider_network: Named | None = None
    type: Named | None = None
    commit_rate: NonNegativeInt | None = None
    termination_a: Termination | None = None
    termination_z: Termination | None = None
    tags: list[Named] = []

    @property
    def terminations(self) -> list[Termination]:
        return [end for end in (self.termination_a, self.termination_z) if end]

    @property
    def network(self) -> Named | None:
        return next((end.network for end in self.terminations if end.network), self.provider_network)

    @property
    def may_lead_on(self) -> bool:
        return len(self.terminations) == 2 and not self.network


class VirtualTermination(Item):
    virtual_circuit: Item
    interface: Item


def slugs(*items: Named | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys(word for item in items if item and (word := item.slug or item.name)))


def has(word: str | None, *items: Named | None) -> bool:
    """Whether one of `items` has `word` as its slug or its name."""
    words = {text.casefold() for item in items if item for text in (item.slug, item.name) if text}
    return word is not None and word.casefold() in words
