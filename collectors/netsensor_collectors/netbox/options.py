"""The `netbox` block under `sources`."""

from datetime import timedelta
from pathlib import Path
from typing import Annotated, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, ValidationInfo, model_validator

from netsensor.plugins import ONE_OR_MANY, Duration, Name, Schema, Secret

_PAGING = ("limit", "offset", "start", "brief", "fields", "omit", "exclude")


def _base_url(url: str) -> str:
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or parts.username or parts.query or parts.fragment:
        raise ValueError("write it like https://netbox.example.net, with no user name or query")
    return url.rstrip("/").removesuffix("/api")


def _beside_inventory(path: Path, info: ValidationInfo) -> Path:
    path = (info.context["file"].parent if info.context else Path()) / path.expanduser()
    if not path.exists():
        raise ValueError(f"there is no file {path}. Check the path")
    return path


class NetboxOptions(Schema):
    url: Annotated[Name, AfterValidator(_base_url)]
    token: Secret | None = None
    """A read-only API token of either form."""
    filter: dict[str, Annotated[tuple[Name, ...], ONE_OR_MANY]] = Field(default_factory=dict)
    """Which devices are yours: any filter that /api/dcim/devices/ takes. Several tags must all be there."""
    links: bool = True
    """Take cables and circuits as links."""
    poll: bool = False
    """Also poll the active devices at their primary addresses, as `defaults` says."""
    box_role: Name | None = None
    """Devices with this role are IPS boxes."""
    box_tag: Name | None = None
    """Devices with this tag are IPS boxes."""
    host_tag: Name | None = None
    """Devices with this tag host an IPS box that NetBox does not list."""
    ca_file: Annotated[Path, AfterValidator(_beside_inventory)] | None = None
    """The certificate of a private authority that signed the server's."""
    timeout: Duration = Field(default_factory=lambda: timedelta(seconds=60))
    """How long to wait for one answer. 60s by default."""
    retries: int = Field(3, ge=0, le=10)
    """How often to repeat a request after a lost connection, a 429 or a 5xx."""

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if not self.links and not self.poll:
            raise ValueError("with `links: false` there is nothing to take. Add `poll: true`")
        if not self.timeout:
            raise ValueError("the timeout should be longer than 0. Write it like 60s")
        for key, values in self.filter.items():
            if key in _PAGING or not values:
                raise ValueError(f"'{key}' under filter selects no devices. Remove it")
        return self
