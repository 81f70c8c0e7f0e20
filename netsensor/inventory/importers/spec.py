"""One item of the `imports:` list."""

from typing import Annotated, Self

from pydantic import model_validator

from netsensor.files.schema import ONE_OR_MANY, Name, Schema


class ImportSpec(Schema):
    """Devices from a file that another tool keeps. Paths are relative to the inventory."""

    nornir: Name | None = None
    """The hosts file of a Nornir SimpleInventory."""
    ansible: Name | None = None
    """An Ansible inventory: INI, YAML, or the JSON of `ansible-inventory --list`."""
    csv: Name | None = None
    """A table of devices, as CSV or xlsx."""
    group_file: Name | None = None
    """Nornir's groups, if they are not in groups.yaml beside the hosts."""
    defaults_file: Name | None = None
    """Nornir's defaults, if they are not in defaults.yaml beside the hosts."""
    host_variable: Name | None = None
    """The Ansible variable that holds the address, if it is not ansible_host."""
    only: Annotated[tuple[Name, ...], ONE_OR_MANY] = ()
    """Take only the devices that have one of these groups, tags or roles."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if [self.nornir, self.ansible, self.csv].count(None) != 2:
            raise ValueError(
                "name exactly one of nornir, ansible and csv. Start each import with its own dash."
            )
        if (self.group_file or self.defaults_file) and not self.nornir:
            raise ValueError("group_file and defaults_file go with nornir only. Remove them.")
        if self.host_variable and not self.ansible:
            raise ValueError("host_variable goes with ansible only. Remove it.")
        return self
