"""Moved to netsensor.topology.platforms."""

from netsensor.topology.platforms import napalm_driver

__all__ = ["napalm_driver"]
