import asyncio

import pytest

from netsensor.plugins import Poll
from netsensor_collectors.snmp import SnmpCollector
from tests.lab.fixtures import agents, space

__all__ = ["agents", "space"]


@pytest.fixture(scope="module")
def poll_agent():
    """One collector serves a module, as its engine is slow to build."""
    collector = SnmpCollector()

    def poll(agent, timeout=9, **options):
        options = collector.options(community="c", port=agent.port, **options)
        request = Poll(name="a", host=agent.host, options=options, timeout=timeout, retries=0, deadline=60)
        return runner.run(collector.poll(request))

    with asyncio.Runner() as runner:
        yield poll
        runner.run(collector.close())


@pytest.fixture
def read(agents, poll_agent):
    return lambda mib, **options: poll_agent(agents.add(mib, "c"), **options)
