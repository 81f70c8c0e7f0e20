"""pysnmp's messages, with their variable bindings left as octets. Security and retries stay with pysnmp."""

from collections.abc import Iterator
from typing import Any

from pyasn1.type import namedtype, univ
from pysnmp.hlapi.v3arch.asyncio import SnmpEngine
from pysnmp.proto.api import v1, v2c
from pysnmp.proto.error import StatusInformation
from pysnmp.proto.mpmod import rfc2576, rfc3412

from netsensor_collectors.snmp.bindings import encoded

BINDINGS = "variable-bindings"


class _Octets(univ.Any):  # type: ignore[misc]
    def __iter__(self) -> Iterator[Any]:
        """pysnmp translates a version 1 answer binding by binding, and is to find none."""
        return iter(())

    def clear(self) -> None:
        """pysnmp empties a new PDU to discover an SNMPv3 engine, and these start empty."""


def _with_octets(spec: Any, *pdus: Any) -> Any:
    """A subclass of an ASN.1 type, in which each of these PDUs, at any depth, has octets for bindings."""

    def part(named: Any) -> Any:
        if spec in pdus and named.name == BINDINGS:
            return _Octets(encoded(()))
        is_nested = isinstance(named.asn1Object, univ.Sequence | univ.Choice) and named.name != BINDINGS
        return _with_octets(type(named.asn1Object), *pdus)() if is_nested else named.asn1Object

    parts = (type(named)(named.name, part(named)) for named in spec.componentType.namedTypes)
    return type(spec.__name__, (spec,), {"componentType": namedtype.NamedTypes(*parts)})


Get, GetBulk = (_with_octets(pdu, pdu) for pdu in (v2c.GetRequestPDU, v2c.GetBulkRequestPDU))


class _Version1(rfc2576.SnmpV1MessageProcessingModel):  # type: ignore[misc]
    SNMP_MSG_SPEC = _with_octets(v1.Message, v1.GetResponsePDU)


class _Version2(rfc2576.SnmpV2cMessageProcessingModel):  # type: ignore[misc]
    SNMP_MSG_SPEC = _with_octets(v2c.Message, v2c.ResponsePDU)


class _Version3(rfc3412.SnmpV3MessageProcessingModel):  # type: ignore[misc]
    SNMP_MSG_SPEC = _with_octets(rfc3412.SNMPv3Message, v2c.ResponsePDU)

    def prepare_data_elements(self, engine: Any, domain: Any, sender: Any, message: bytes) -> Any:
        try:
            return super().prepare_data_elements(engine, domain, sender, message)
        except StatusInformation as report:
            report.sender = sender
            raise


def new_engine() -> Any:
    engine = SnmpEngine()
    for model in (_Version1, _Version2, _Version3):
        engine.message_processing_subsystems[model.MESSAGE_PROCESSING_MODEL_ID] = model()
    return engine
