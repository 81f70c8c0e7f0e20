"""The policy file."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import AfterValidator, Field, model_validator

from netsensor.errors import raise_all
from netsensor.files.schema import ONE_OR_MANY, Name, Rate, Schema, Share, Version, validate_file
from netsensor.files.yaml_file import YamlFile, parse_yaml
from netsensor.names import name_key
from netsensor.policy.catalogue import ModelSpec
from netsensor.policy.goal import Cost, GoalSpec
from netsensor.topology.schema import AsNumber

ValueT = TypeVar("ValueT")


class Selector(Schema):
    """Nodes that fit all the keys given. A bare string stands for `name`; each text may be a glob."""

    name: Name | None = None
    tag: Name | None = None
    role: Name | None = None
    site: Name | None = None
    external: bool | None = None
    asn: AsNumber | None = None
    """The eBGP neighbours in this AS, and any exchange where it is met."""
    ebgp: bool | None = None
    """All eBGP neighbours."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, data: Any) -> Any:
        return data if isinstance(data, dict | Selector) else {"name": data}

    @model_validator(mode="after")
    def _chooses_something(self) -> Self:
        if not self.conditions:
            raise ValueError("this chooses no node. Give a name, tag, role, site, external, asn or ebgp")
        return self

    @property
    def conditions(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in Selector.model_fields if getattr(self, key) is not None}


Selectors = Annotated[tuple[Selector, ...], ONE_OR_MANY]


class TargetSpec(Selector):
    limit: Rate | None = None
    """The most that may reach each of these targets, whatever the goal."""
    sources: Selectors | None = None
    """Replaces the policy's `sources` for these targets."""


class ValueByNode(Schema, Generic[ValueT]):
    """Where several rules fit a node: name, then glob, AS, tag, role, site, default."""

    default: ValueT | None = None
    nodes: dict[Name, ValueT] = Field(default_factory=dict)
    asns: dict[AsNumber, ValueT] = Field(default_factory=dict)
    tags: dict[Name, ValueT] = Field(default_factory=dict)
    roles: dict[Name, ValueT] = Field(default_factory=dict)
    sites: dict[Name, ValueT] = Field(default_factory=dict)


class Risks(ValueByNode[Share]):
    """The share of its outgoing capacity with which each node attacks; the default is 0."""


class Costs(ValueByNode[Cost]):
    """What a sensor costs at each node; the default is 1. Under a catalogue, what fitting a box adds; 0."""


class PlacementRules(Schema):
    on_targets: bool = False
    """Whether a target may host a sensor."""
    on_sources: bool = False
    """Whether one of `sources` may host a sensor. A node with a risk always may."""
    forbid: Selectors = ()
    require: Selectors = ()
    cost: Costs | None = None


class HoldBack(Schema):
    """Leave a deployment that meets the goal alone, unless the new plan reaches one of these."""

    min_gain: Share | None = None
    """Quality gained, under a `sensors` or `budget` goal."""
    min_saving: Cost | None = None
    """Sensors saved, or cost where the policy has costs."""


def _above_zero(bps: int) -> int:
    if not bps:
        raise ValueError("a speed of 0 would hide these links. Give the highest speed that they may have")
    return bps


class PolicyFile(Schema):
    version: Version = 1
    targets: Annotated[tuple[TargetSpec, ...], ONE_OR_MANY]
    """The protected nodes. Each is attacked on its own, and the worst one counts."""
    sources: Selectors = ()
    """Unlimited attackers: the same as risk 1."""
    risk: Risks = Field(default_factory=Risks)
    placement: PlacementRules = Field(default_factory=PlacementRules)
    default_capacity: Annotated[Rate, AfterValidator(_above_zero)] | None = None
    """For links of unknown speed; without it they are an error."""
    default_metric: Annotated[int, Field(ge=1, le=2**24)] | None = None
    """For links between IGP routers that have no metric; without it they are an error in a routed plan."""
    unexplained_ports: Literal["warn", "attack", "refuse", "ignore"] = "warn"
    """What a plan does about ports that are up and lead nowhere known."""
    catalogue: Annotated[tuple[ModelSpec, ...], ONE_OR_MANY] | None = None
    """The models on offer. With it, plans choose boxes and links; without it, nodes."""
    goal: GoalSpec = Field(default_factory=GoalSpec)
    hold_back: HoldBack = Field(default_factory=HoldBack)

    @model_validator(mode="after")
    def _protects_something(self) -> Self:
        if not self.targets:
            raise ValueError("`targets` is empty. Name the nodes to protect")
        return self


@dataclass(frozen=True)
class Policy:
    rules: PolicyFile
    file: YamlFile


def parse_policy(text: str, path: Path) -> Policy:
    file = parse_yaml(text, path)
    rules = validate_file(PolicyFile, file)
    if rules.catalogue == () or (rules.catalogue is None and "catalogue" in file.data):
        raise file.error(("catalogue",), "the catalogue is empty", "List its models, or take the key out.")
    names = [name_key(spec.model) for spec in rules.catalogue or ()]
    raise_all(
        [
            file.error(("catalogue", at), f"two models are named '{spec.model}'", "Give each its own name.")
            for at, spec in enumerate(rules.catalogue or ())
            if names.index(names[at]) < at
        ]
    )
    return Policy(rules, file)


DEFAULT_RISK = Fraction(0)
DEFAULT_COST = Fraction(1)
