"""The installed collectors, found by entry point."""

from functools import cached_property
from importlib.metadata import EntryPoint, entry_points

from netsensor.errors import InputError, did_you_mean
from netsensor.plugins import DeviceCollector, Schema, SourceCollector

GROUP = "netsensor.collectors"


class Registry:
    """Builds each collector once, and only when it is asked for."""

    def __init__(self) -> None:
        self._built: dict[str, object] = {}

    @cached_property
    def installed(self) -> dict[str, EntryPoint]:
        return {point.name: point for point in entry_points(group=GROUP)}

    def device_collector(self, name: str) -> DeviceCollector:
        collector = self._build(name)
        if not isinstance(collector, DeviceCollector):
            raise InputError(f"'{name}' does not poll devices", remedy="Configure it under `sources`.")
        return collector

    def source_collector(self, name: str) -> SourceCollector:
        collector = self._build(name)
        if not isinstance(collector, SourceCollector):
            raise InputError(f"'{name}' is not a source", remedy="Name it as a device's `collector`.")
        return collector

    def device_schemas(self) -> dict[str, type[Schema]]:
        built = {name: self._build(name) for name in sorted(self.installed)}
        return {name: each.options for name, each in built.items() if isinstance(each, DeviceCollector)}

    def _build(self, name: str) -> object:
        if name not in self.installed:
            listed = f"Installed are {', '.join(sorted(self.installed))}."
            raise InputError(
                f"there is no collector '{name}'", remedy=did_you_mean(name, self.installed, listed)
            )
        if name not in self._built:
            try:
                self._built[name] = self.installed[name].load()()
            except Exception as error:
                problem = f"the collector '{name}' cannot be loaded: {type(error).__name__}: {error}"
                raise InputError(problem, remedy="Reinstall or upgrade its package.") from None
        return self._built[name]
