"""Devices with all that they inherit filled in, and their collectors' blocks checked."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from netsensor.errors import InputError, did_you_mean, flatten, raise_all
from netsensor.files.schema import Schema, validate_block
from netsensor.files.yaml_file import Location, YamlFile
from netsensor.inventory.registry import Registry
from netsensor.inventory.schema import Defaults, DeviceSpec
from netsensor.topology.equipment import DeviceEntry
from netsensor.topology.model import Node

_DEFAULTS = ("defaults",)


@dataclass(frozen=True, kw_only=True)
class Device:
    name: str
    host: str
    aliases: tuple[str, ...] = ()
    settings: Defaults
    options: Mapping[str, Schema] = field(default_factory=dict, repr=False)  # by collector; empty: not polled

    @property
    def node(self) -> Node:
        return Node(self.name, self.settings.site, self.settings.role, self.settings.tags)


@dataclass(frozen=True)
class DeviceMaker:
    file: YamlFile
    defaults: Defaults
    registry: Registry

    def from_spec(self, spec: DeviceSpec, at: Location) -> Device:
        own = self.blocks_of(spec, at)
        inherited = spec.model_fields_set & Defaults.model_fields.keys()
        settings = self._settings({key: getattr(spec, key) for key in inherited})
        collectors = settings.collector or tuple(own) or self._only_default_block()
        if not collectors:
            remedy = "Add `collector: snmp` or `collector: napalm` to it or to `defaults`."
            raise self.file.error(at, f"it is not clear how to poll {spec.name}", remedy)
        options = self._options(collectors, own, at)
        return Device(
            name=spec.name,
            host=spec.host or spec.name,
            aliases=spec.aliases,
            settings=settings,
            options=options,
        )

    def from_entry(self, entry: DeviceEntry) -> Device:
        collectors = entry.collectors or self.defaults.collector or self._only_default_block()
        collectors = collectors or tuple(sorted(entry.options))[:1]
        if not collectors:
            remedy = "Add `collector: snmp` or `collector: napalm` to `defaults`."
            raise InputError("it is not clear how to poll these devices", remedy=remedy)
        try:
            return replace(self.unpolled(entry), options=self._options(collectors, entry.options, _DEFAULTS))
        except InputError as error:
            problems = "; ".join(single.problem.rstrip(".") for single in flatten(error))
            remedy = f"Set it there, or under `defaults` in {self.file.path.name}."
            raise InputError(f"{entry.name}: {problems}", remedy=remedy, file=entry.origin or None) from None

    def unpolled(self, entry: DeviceEntry) -> Device:
        given = {"site": entry.site, "role": entry.role, "tags": entry.tags}
        settings = self._settings({key: value for key, value in given.items() if value})
        return Device(
            name=entry.name, host=entry.host or entry.name, aliases=entry.aliases, settings=settings
        )

    def needs(self, collector: str, key: str) -> bool:
        """Whether imported devices will be polled by `collector`, with no default for its `key`."""
        chosen = self.defaults.collector or self._only_default_block() or ("napalm",)
        return collector in chosen and key not in self._default_block(collector)

    def blocks_of(self, spec: Defaults, at: Location) -> dict[str, Any]:
        """The collectors' blocks, which are all the keys that the schema does not know."""
        blocks = {key: block or {} for key, block in (spec.model_extra or {}).items()}
        raise_all(list(self._misfits(blocks, list(type(spec).model_fields), at)))
        return blocks

    def _misfits(self, blocks: Mapping[str, Any], keys: list[str], at: Location) -> Iterator[InputError]:
        for key, block in blocks.items():
            if key not in self.registry.installed:
                keys = [*keys, *self.registry.installed]
                remedy = did_you_mean(key, keys, f"The keys here are {', '.join(keys)}.")
                yield self.file.error((*at, key), f"{at[0]}.{key}: unknown key", remedy)
            elif not isinstance(block, dict):
                yield self.file.error((*at, key), f"{at[0]}.{key}: `key: value` pairs are expected here")

    def _settings(self, own: Mapping[str, Any]) -> Defaults:
        inherited = {key: getattr(self.defaults, key) for key in Defaults.model_fields}
        return Defaults.model_construct(**{**inherited, **own})

    def _default_block(self, collector: str) -> Mapping[str, Any]:
        return (self.defaults.model_extra or {}).get(collector) or {}

    def _only_default_block(self) -> tuple[str, ...]:
        blocks = tuple(self.defaults.model_extra or ())
        return blocks if len(blocks) == 1 else ()

    def _options(
        self, collectors: tuple[str, ...], own: Mapping[str, Any], at: Location
    ) -> dict[str, Schema]:
        options, errors = {}, []
        for name in collectors:
            block, inherited = own.get(name, {}), self._default_block(name)
            schema = self._schema(name, at)
            try:
                options[name] = validate_block(schema, _merged(inherited, block), self.file, (*at, name))
            except InputError as error:
                errors += [self._at_source(each, name, inherited.keys() - block) for each in flatten(error)]
        raise_all(errors)
        return options

    def _schema(self, name: str, at: Location) -> type[Schema]:
        try:
            return self.registry.device_collector(name).options
        except InputError as error:
            where = _DEFAULTS if name in self.defaults.collector else at
            raise self.file.error((*where, "collector"), error.problem, error.remedy) from None

    def _at_source(self, error: InputError, name: str, inherited: set[str]) -> InputError:
        """A mistake in an inherited key is shown once, where it was written."""
        path, _, problem = error.problem.partition(": ")
        key = path.partition(f"{name}.")[2].partition(".")[0]
        if key not in inherited:
            return error
        return self.file.error((*_DEFAULTS, name, key), f"defaults.{path.partition('.')[2]}: {problem}")


def _merged(inherited: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(inherited)
    for key, value in own.items():
        both = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = _merged(merged[key], value) if both else value
    return merged
