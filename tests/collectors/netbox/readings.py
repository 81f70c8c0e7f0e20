"""A report in few words, without the two links that every case starts with."""

from collections import Counter

from tests.files.samples import G


def links(report):
    """How many links there are of each pair of nodes and speed, in Gbit/s."""
    added = (link for link in report.topology.links if link.a_port not in ("up", "down"))
    return Counter((*sorted((link.a, link.b)), link.bps and link.bps / G) for link in added)


def ports(report, state):
    return {port.label: port.bps and port.bps / G for port in report.topology.ports if port.state == state}
