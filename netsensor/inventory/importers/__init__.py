"""Devices from the inventories that operators already keep."""

from pathlib import Path

from netsensor.errors import InputError, did_you_mean
from netsensor.files import limits
from netsensor.files.bulk import bulk_allocation, within_memory
from netsensor.inventory.importers.hosts import Host, Needs, to_entries
from netsensor.inventory.importers.spec import ImportSpec
from netsensor.notes import Note
from netsensor.topology.equipment import DeviceEntry

__all__ = ["ImportSpec", "import_devices"]


@bulk_allocation()
def import_devices(
    spec: ImportSpec, folder: Path, needs: Needs = lambda collector, key: False
) -> tuple[list[DeviceEntry], list[Note]]:
    """The devices of one import. An unreadable value is an error only where the inventory `needs` it."""
    path, groups, defaults = (
        folder / Path(name).expanduser() if name else None
        for name in (spec.nornir or spec.ansible or spec.csv, spec.group_file, spec.defaults_file)
    )
    assert path
    with within_memory(path):
        hosts, notes = _read(spec, path, groups, defaults)
        limits.NODES.check(len(hosts), path)
        if not hosts:
            raise InputError(
                "there are no devices here", remedy="Check that this is the right file.", file=path
            )
        entries, entry_notes = to_entries(_chosen(hosts, spec.only, path), path, needs)
    return entries, notes + entry_notes


def _read(
    spec: ImportSpec, path: Path, groups: Path | None, defaults: Path | None
) -> tuple[list[Host], list[Note]]:
    if spec.nornir:
        from netsensor.inventory.importers.nornir import read_nornir

        return read_nornir(path, groups, defaults), []
    if spec.ansible:
        from netsensor.inventory.importers.ansible import read_ansible

        return read_ansible(path, spec.host_variable)
    from netsensor.inventory.importers.device_table import read_device_table

    return read_device_table(path)


def _chosen(hosts: list[Host], only: tuple[str, ...], path: Path) -> list[Host]:
    labels = {label for host in hosts for label in host.labels}
    for label in only:
        if label not in labels:
            remedy = did_you_mean(label, labels, "Correct `only`.")
            raise InputError(f"no device has the group, tag or role '{label}'", remedy=remedy, file=path)
    return [host for host in hosts if not only or host.labels.intersection(only)]
