"""Link speeds as maps and spreadsheets give them. What may raise one is read, or becomes a doubt."""

from netsensor.topology.speeds.headers import speed_header
from netsensor.topology.speeds.labels import find_speed, parse_speed
from netsensor.topology.speeds.speed import Doubt, Speed

__all__ = ["Doubt", "Speed", "find_speed", "parse_speed", "speed_header"]
