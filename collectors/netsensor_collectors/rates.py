"""Which speeds a port can have."""

MBPS = 10**6
LINE_RATES_MBPS = frozenset(
    {10, 100, *(int(gbps * 1000) for gbps in (1, 2.5, 5, 10, 25, 40, 50, 100, 200, 400, 800))}
)
