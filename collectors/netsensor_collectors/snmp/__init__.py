"""Ports and neighbours over SNMP v1, v2c and v3."""

from netsensor_collectors.snmp.collector import SnmpCollector

__all__ = ["SnmpCollector"]
