"""Devices whose reports a test writes itself, collected through the real inventory, runner and store."""

from datetime import UTC, datetime, timedelta

from netsensor import clock
from netsensor.inventory.load import load_inventory
from netsensor.network import collect, recall
from netsensor.plugins import CollectorError, DeviceReport, Neighbour, Port
from netsensor.store.state import State
from netsensor_collectors.snmp import SnmpCollector

G = 10**9


def port(name, bps=10 * G, **fields):
    return Port(name=name, bps=bps, **{"up": True, **fields})


def sees(local_port, name, far_port="", **fields):
    return Neighbour(local_port=local_port, name=name, port=far_port, **fields)


def device(*parts, **fields):
    """From ports and neighbour rows. A row's port is 10G unless it is given."""
    rows = tuple(part for part in parts if isinstance(part, Neighbour))
    ports = {row.local_port: port(row.local_port) for row in rows}
    ports |= {part.name: part for part in parts if isinstance(part, Port)}
    return DeviceReport(ports=tuple(ports.values()), neighbours=rows, **fields)


class Scripted:
    def __init__(self, space, monkeypatch):
        self.space, self.state = space, State(space.root / ".netsensor")
        self.now = datetime(2030, 1, 1, 3, tzinfo=UTC)
        self.reports, self.keys = {}, {}
        monkeypatch.setattr(clock, "now", lambda: self.now)
        monkeypatch.setattr(SnmpCollector, "poll", self._poll)
        monkeypatch.setattr(SnmpCollector, "multiprocess", False)

    def wait(self, **span):
        self.now += timedelta(**span)

    def configure(self, reports=None, own=None, **keys):
        """A report of None is a dead device; `own` has more keys for some devices."""
        self.reports |= reports or {}
        self.keys |= keys
        devices = [{"name": name, **(own or {}).get(name, {})} for name in self.reports]
        defaults = {"snmp": {"community": "env:UNUSED"}, **self.keys.get("defaults", {})}
        return load_inventory(self.space.inventory(**{**self.keys, "defaults": defaults, "devices": devices}))

    def snapshot(self, reports=None, **keys):
        return collect(self.configure(reports, **keys), self.state)

    def topology(self, reports=None, **keys):
        return self.snapshot(reports, **keys).topology

    def offline(self, reports=None, **keys):
        return recall(self.configure(reports, **keys), self.state)

    async def _poll(self, poll):
        if self.reports[poll.name] is None:
            raise CollectorError("no answer", likely_cause="it is down")
        return self.reports[poll.name]


def summary(topology):
    """Each link as text, with its speed in Gbit/s."""
    return sorted(
        f"{link.label} {'?' if link.bps is None else f'{link.bps / G:g}'}" for link in topology.links
    )
