import asyncio

from netsensor.network import collect
from netsensor.plugins import Secret
from netsensor_collectors.snmp import SnmpCollector
from tests.lab.scripted import device, sees


def test_concurrency_is_bounded_and_progress_is_told(net, monkeypatch):
    active, peaks, progress = set(), [], []

    async def poll(_, poll):
        active.add(poll.name)
        await asyncio.sleep(0)
        peaks.append(len(active))
        active.remove(poll.name)
        return device(sees("e1", "x"))

    monkeypatch.setattr(SnmpCollector, "poll", poll)
    inventory = net.configure({f"r{number}": None for number in range(9)}, polling={"concurrency": 3})
    collect(inventory, None, on_progress=lambda *counts: progress.append(counts))
    assert (max(peaks), progress) == (3, [(done, 9) for done in range(10)])


def test_a_collector_that_hangs_or_crashes_fails_only_its_device(net, monkeypatch):
    async def poll(_, poll):
        if poll.name == "hangs":
            await asyncio.Event().wait()
        if poll.name == "crashes":
            raise KeyError(f"login with {Secret('hunter2-s3cret').reveal()}")
        return device(sees("e1", "x"))

    monkeypatch.setattr(SnmpCollector, "poll", poll)
    snapshot = net.snapshot(
        dict.fromkeys(("hangs", "crashes", "works")), own={"hangs": {"deadline": "0.05s"}}
    )
    assert [(each.device, each.problem) for each in snapshot.failures] == [
        ("crashes", "snmp: KeyError: 'login with ***'"),
        ("hangs", "snmp: not finished after 0.05 s"),
    ]
    assert (snapshot.missing, len(snapshot.topology.links)) == (("crashes", "hangs"), 1)


def test_collecting_works_inside_a_running_event_loop(net):
    async def notebook():
        return net.snapshot({"a": device(sees("e1", "x"))})

    assert len(asyncio.run(notebook()).topology.links) == 1
