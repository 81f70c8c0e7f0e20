"""Real agents and servers on loopback, for tests to poll."""
