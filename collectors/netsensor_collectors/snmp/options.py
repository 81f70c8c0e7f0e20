"""The `snmp` block of a device."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from netsensor.plugins import Schema, Secret


def _folded(value: Any) -> str:
    """SHA256, sha-256 and SHA_256 are one algorithm; v2c and 2 are one version."""
    text = str(value).lower().replace("-", "").replace("_", "")
    return {"sha1": "sha", "aes128": "aes", "2": "2c", "v1": "1", "v2": "2c", "v2c": "2c", "v3": "3"}.get(
        text, text
    )


_LONGEST_USERNAME = 32  # octets, by RFC 3414
_FOLDED = BeforeValidator(_folded)


class SnmpOptions(Schema):
    version: Annotated[Literal["1", "2c", "3"], _FOLDED, WithJsonSchema({"enum": [1, "1", "2c", 3, "3"]})] = (
        "2c"
    )
    port: int = Field(161, ge=1, le=65535)
    community: Secret | None = None
    """For versions 1 and 2c."""
    username: str | None = None
    """For version 3, like all that follows. The keys that are given set the security level."""
    auth_protocol: Annotated[Literal["md5", "sha", "sha224", "sha256", "sha384", "sha512"], _FOLDED] = "sha"
    auth_key: Secret | None = None
    priv_protocol: Annotated[
        Literal["des", "3des", "aes", "aes192", "aes256", "aes192c", "aes256c"], _FOLDED
    ] = "aes"
    """aes192 and aes256 are net-snmp's; aes192c and aes256c are Cisco's."""
    priv_key: Secret | None = None
    context: str = ""
    max_repetitions: int = Field(25, ge=1, le=200)
    """Rows asked for at once, in any version but 1. Lower it where large answers get lost."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.version != "3" and not self.community:
            hint = " or, for `username`, `version: 3`" if self.username else ""
            raise ValueError(f'version {self.version} needs a community. Add `community: "env:NAME"`{hint}')
        if self.version == "3" and not self.username:
            raise ValueError("version 3 needs a user. Add `username`")
        if self.version == "3" and len((self.username or "").encode()) > _LONGEST_USERNAME:
            raise ValueError(
                f"an SNMPv3 user name has at most {_LONGEST_USERNAME} characters. Check `username`"
            )
        if self.version == "3" and self.priv_key and not self.auth_key:
            raise ValueError("SNMP has no privacy without authentication. Add `auth_key`")
        for protocol, key in (("auth_protocol", "auth_key"), ("priv_protocol", "priv_key")):
            if self.version == "3" and protocol in self.model_fields_set and not getattr(self, key):
                raise ValueError(f"`{protocol}` does nothing without a key. Add `{key}`")
        return self
