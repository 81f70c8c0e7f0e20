"""A topology as simulated routers on loopback, to show the real polling path with no hardware."""
