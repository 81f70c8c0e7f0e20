"""The `napalm` block of a device."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationInfo, field_validator

from netsensor.plugins import Schema, Secret, did_you_mean, typed

_BUILT_IN_DRIVERS = ("eos", "ios", "iosxr", "iosxr_netconf", "junos", "nxos", "nxos_ssh")
_SECRET_WORDS = ("secret", "password", "passphrase", "token", "api_key")
_PATH_ARGUMENTS = ("key_file", "alt_key_file", "ssh_config_file", "cert_file", "ca_file")


class NapalmOptions(Schema):
    driver: str
    """ios, eos, junos, nxos, nxos_ssh, iosxr, iosxr_netconf, or an installed community driver."""
    username: str = ""
    password: Secret | None = None
    verify: bool = True
    """Check the device's host key or certificate."""
    known_hosts: Path | None = None
    """Host keys to trust, instead of ~/.ssh/known_hosts."""
    ca_file: Path | None = None
    """Certificates to trust, instead of the system's."""
    optional_args: dict[str, Any] = Field(default_factory=dict)
    """Passed to the driver. A value may be env:NAME or file:PATH."""

    @field_validator("driver")
    @classmethod
    def _installed(cls, driver: str) -> str:
        """Looks for the driver without importing it, which takes a second."""
        name = driver.lower().replace("-", "")
        packages = (f"napalm_{name}", "custom_napalm", *([name] if "napalm" in name else []))
        if name in (*_BUILT_IN_DRIVERS, "mock") or any(
            find_spec(each.partition(".")[0]) for each in packages
        ):
            return name
        remedy = did_you_mean(name, _BUILT_IN_DRIVERS, f"Install it, perhaps with: pip install napalm-{name}")
        raise ValueError(f"there is no NAPALM driver '{driver}'. {remedy}")

    @field_validator("known_hosts", "ca_file")
    @classmethod
    def _beside_the_inventory(cls, path: Path, info: ValidationInfo) -> Path:
        path = _folder(info) / path.expanduser()
        if not path.is_file():
            raise ValueError(f"there is no file {path}. Check the path")
        return path

    @field_validator("optional_args")
    @classmethod
    def _as_the_driver_wants_them(cls, arguments: dict[str, Any], info: ValidationInfo) -> dict[str, Any]:
        return {str(key): _argument(key, value, _folder(info)) for key, value in arguments.items()}


def _folder(info: ValidationInfo) -> Path:
    return Path(info.context["file"].parent) if info.context else Path()


def _argument(key: str, value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {str(inner): _argument(inner, item, folder) for inner, item in value.items()}
    if not isinstance(value, str):
        return typed(value)
    if key.endswith(_SECRET_WORDS) or value.startswith(("env:", "file:")):
        return Secret(value, folder)
    return str(folder / Path(value).expanduser()) if key in _PATH_ARGUMENTS else typed(value)
