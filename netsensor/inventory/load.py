"""Reading inventory.yaml and the files that it names, offline, with every problem reported at once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from pydantic import BaseModel

from netsensor.errors import InputError, flatten, raise_all
from netsensor.files.schema import Schema, validate_block, validate_file
from netsensor.files.secrets import literal_secrets
from netsensor.files.yaml_file import Location, YamlFile, read_yaml
from netsensor.inventory.devices import Device, DeviceMaker
from netsensor.inventory.importers import import_devices
from netsensor.inventory.registry import Registry
from netsensor.inventory.schema import InventoryFile
from netsensor.names import name_key
from netsensor.notes import Note
from netsensor.topology.formats import read_topology
from netsensor.topology.model import Link, Topology


@dataclass(frozen=True, kw_only=True, repr=False)  # the file may hold secrets
class Inventory:
    file: YamlFile
    spec: InventoryFile
    maker: DeviceMaker  # for the devices that sources list
    devices: tuple[Device, ...]
    sources: Mapping[str, Schema]  # each source's options
    files: tuple[tuple[str, Topology], ...]
    links: tuple[Link, ...]
    notes: tuple[Note, ...]

    @property
    def is_polled(self) -> bool:
        return bool(self.devices or self.sources)

    def place(self, *location: str | int) -> str:
        return self.file.origin(location)


def load_inventory(path: Path) -> Inventory:
    return _Loader(read_yaml(path)).load()


class _Loader:
    def __init__(self, file: YamlFile) -> None:
        self.file = file
        self.errors: dict[str, InputError] = {}
        self.notes: list[Note] = []
        self.unsound: set[int] = set()  # the positions of the devices that are not in `spec`
        self.spec = self._sound_part()
        self.maker = DeviceMaker(file, self.spec.defaults, Registry())

    def load(self) -> Inventory:
        devices, sources, files = self._devices(), self._sources(), tuple(self._files())
        links = tuple(self._links())
        if not (devices or sources or files or links or self.errors):
            remedy = "Add `devices`, `imports`, `sources`, `files` or `links`."
            raise InputError("the inventory names no network", remedy=remedy, file=self.file.path)
        raise_all(list(self.errors.values()))
        self._warn_of_literals([*(device.options for device in devices), sources])
        return Inventory(
            file=self.file,
            spec=self.spec,
            maker=self.maker,
            devices=devices,
            sources=sources,
            files=files,
            links=links,
            notes=tuple(self.notes),
        )

    @contextmanager
    def _reporting(self, at: Location = ()) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for each in flatten(error):
                placed = each if each.file else self.file.error(at, each.problem, each.remedy)
                self.errors[str(placed)] = placed

    def _sound_part(self) -> InventoryFile:
        """The whole file or, so that the later checks still run, the keys that are free of mistakes."""
        with self._reporting():
            return validate_file(InventoryFile, self.file)
        data = self.file.data if isinstance(self.file.data, dict) else {}
        sound = {key: value for key, value in data.items() if self._is_sound(key, value)}
        if "defaults" in data.keys() - sound.keys():
            sound = {key: value for key, value in sound.items() if key not in ("devices", "imports")}
        elif isinstance(data.get("devices"), list):
            self.unsound = {
                at for at, each in enumerate(data["devices"]) if not self._is_sound("devices", [each])
            }
            sound["devices"] = [each for at, each in enumerate(data["devices"]) if at not in self.unsound]
        return validate_file(InventoryFile, replace(self.file, data=sound))

    def _is_sound(self, key: str, value: object) -> bool:
        try:
            validate_block(InventoryFile, {key: value}, self.file, ())
        except InputError:
            return False
        return True

    def _devices(self) -> tuple[Device, ...]:
        devices: dict[str, Device] = {}
        with self._reporting():
            self.maker.blocks_of(self.spec.defaults, ("defaults",))
            positions = (number for number in count() if number not in self.unsound)
            for number, spec in zip(positions, self.spec.devices, strict=False):
                with self._reporting(("devices", number)):
                    if twin := devices.get(name_key(spec.name)):
                        problem = f"'{spec.name}' is already listed as '{twin.name}'"
                        raise InputError(problem, remedy="Give each device a name of its own.")
                    devices[name_key(spec.name)] = self.maker.from_spec(spec, ("devices", number))
            for number in range(len(self.spec.imports)):
                with self._reporting(("imports", number)):
                    self._import(number, devices)
        return tuple(devices.values())

    def _import(self, number: int, devices: dict[str, Device]) -> None:
        entries, notes = import_devices(self.spec.imports[number], self.file.path.parent, self.maker.needs)
        self.notes += notes
        for entry in entries:
            if earlier := devices.get(name_key(entry.name)):
                if entry.host not in (None, earlier.host):
                    message = (
                        f"{entry.origin} gives {entry.name} the host {entry.host}; {earlier.host} is polled."
                    )
                    self.notes.append(Note("warning", message))
                continue
            with self._reporting(("imports", number)):
                devices[name_key(entry.name)] = self.maker.from_entry(entry)

    def _sources(self) -> dict[str, Schema]:
        sources = {}
        for name, block in self.spec.sources.items():
            with self._reporting(("sources", name)):
                schema = self.maker.registry.source_collector(name).options
                sources[name] = validate_block(schema, block, self.file, ("sources", name))
        return sources

    def _files(self) -> Iterator[tuple[str, Topology]]:
        for number, name in enumerate(self.spec.files):
            with self._reporting(("files", number)):
                yield name, read_topology(self.file.path.parent / Path(name).expanduser())

    def _links(self) -> Iterator[Link]:
        for number, link in enumerate(self.spec.links):
            yield link.to_link(self.file.origin(("links", number)))

    def _warn_of_literals(self, blocks: list[Mapping[str, BaseModel]]) -> None:
        keys = sorted({key for block in blocks for key in literal_secrets(block)})
        if keys:
            message = (
                f"{self.file.path.name} or a file that it imports holds a secret as plain text "
                f"({', '.join(keys)}). Write env:NAME or file:PATH instead."
            )
            self.notes.append(Note("warning", message))
