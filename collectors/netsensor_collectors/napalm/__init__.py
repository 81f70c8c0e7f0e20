"""Ports and neighbours through any installed NAPALM driver."""

from netsensor_collectors.napalm.collector import NapalmCollector

__all__ = ["NapalmCollector"]
