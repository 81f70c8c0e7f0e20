"""The parts of NetBox's objects that are used. Speeds are in kbit/s."""

from pydantic import AliasChoices, BaseModel, ConfigDict, Field, NonNegativeInt


class Shape(BaseModel):
    model_config = ConfigDict(frozen=True, hide_input_in_errors=True)


class Item(Shape):
    id: int


class Named(Item):
    name: str | None = None
    slug: str | None = None


class Choice(Shape):
    value: str


class Address(Shape):
    address: str


class DeviceType(Shape):
    model: str


class Device(Item):
    name: str | None
    site: Named | None = None
    role: Named | None = Field(None, validation_alias=AliasChoices("role", "device_role"))
    platform: Named | None = None
    device_type: DeviceType | None = None
    status: Choice | None = None
    primary_ip: Address | None = None
    virtual_chassis: Named | None = None
    interface_count: int | None = None
    tags: list[Named] = []

    @property
    def is_active(self) -> bool:
        return self.status is None or self.status.value == "active"


class End(Named):
    """What a cable or a path ends on: an interface, a panel's port, a circuit or a provider network."""

    circuit: Item | None = None


class Interface(Item):
    name: str
    device: Item
    type: Choice
    speed: NonNegativeInt | None = None
    mgmt_only: bool = False
    cable: Item | None = None
    link_peers: list[End]
    connected_endpoints: list[End] | None
    connected_endpoints_type: str | None = None


class Cable(Item):
    status: Choice


class Termination(Shape):
    port_speed: NonNegativeInt | None = None
    upstream_speed: NonNegativeInt | None = None


class Circuit(Item):
    cid: str
    provider: Named
    type: Named | None = None
    commit_rate: NonNegativeInt | None = None
    termination_a: Termination | None = None
    termination_z: Termination | None = None
    tags: list[Named] = []


def slugs(*items: Named | None) -> tuple[str, ...]:
    return tuple(word for item in items if item and (word := item.slug or item.name))


def has(word: str | None, *items: Named | None) -> bool:
    """Whether one of `items` has `word` as its slug or its name."""
    words = {text.casefold() for item in items if item for text in (item.slug, item.name) if text}
    return word is not None and word.casefold() in words
