"""A month of cron runs against SNMP agents: exactly the right nights speak."""

from datetime import UTC, datetime, timedelta

from netsensor import clock
from netsensor.topology.model import Link, Node, Topology
from tests.lab.network import COMMUNITY, Lab
from tests.workspaces import LINKS, stored_files

G = 10**9
POLICY = "targets: [dc, dns]\nsources: {role: transit}\nplacement: {forbid: 'core-*'}\n"
DEPLOYED = "sensors:\n  - {name: ips-01, node: edge-1}  # the first box\n"


def network():
    rows = [line.split() for line in f"{LINKS.strip()}\nedge-3 core-2 100G".splitlines()]
    links = [Link(a, b, int(rate[:-1]) * G, int(rate[:-1]) * G) for a, b, rate in rows]
    return Topology.of(
        [Node(name, role="transit", external=True) for name in ("transit-a", "transit-b")], links
    )


def test_thirty_nights(here, cli, hook, monkeypatch):
    with Lab(network(), here) as lab:
        (here / "policies").mkdir()
        (here / "policies/default.yaml").write_text(POLICY)
        (here / "inventory/deployed.yaml").write_text(DEPLOYED)
        # night: what happened that day, what the mail says (None for no mail), and the exit code from then on
        events = {
            1: (lambda: None, "No changes", 0),
            3: (lambda: lab.cut("transit-a", "edge-1"), None, 0),
            4: (lambda: lab.mend("transit-a", "edge-1"), None, 0),
            5: (lambda: lab.cut("edge-1", "core-1"), None, 0),
            7: (lambda: lab.mend("edge-1", "core-1"), None, 0),
            9: (lambda: lab.kill("core-2"), "Stale", 0),
            10: (lambda: None, "Stale", 0),
            11: (lambda: None, "Stale", 0),
            12: (lambda: None, "no usable data for core-2", 4),
            13: (lambda: lab.revive("core-2"), None, 0),
            15: (lambda: lab.set_speed("core-1", "core-2", 400 * G), None, 0),
            17: (lambda: lab.set_speed("transit-b", "edge-2", 100 * G), "add ips-02 on edge-2", 2),
            20: (lambda: cli("record", "latest"), "No changes", 0),
            23: (lambda: lab.add_transit("edge-3", 100 * G), "add ips-03 on edge-3", 2),
            25: (lambda: cli("plan", "--sensors", "1"), None, 2),
            27: (lambda: cli("record", "latest"), "No changes", 0),
        }
        command = ["plan", "--max-flow", "50G", "--quiet", "--detailed-exitcode", "--retain", "5"]
        code = None
        for night in range(1, 31):
            moment = datetime(2031, 3, 1, 3, tzinfo=UTC) + timedelta(days=night - 1, seconds=-night)
            monkeypatch.setattr(clock, "now", lambda moment=moment: moment)
            happen, mail, code = events.get(night, (lambda: None, None, code))
            happen()
            run = cli(*command, "--webhook", hook.url, "--metrics-file", "m.prom")
            said = run.out + run.err
            assert run.code == code, f"night {night}: {said}"
            assert (mail in said) if mail else (said == ""), f"night {night}: {said}"
            assert f"netsensor_run_success {float(code != 4)}" in (here / "m.prom").read_text()

    assert [int(post["time"][8:10]) for post in hook.received] == [1, 9, 10, 11, 12, 17, 20, 23, 27]
    assert [post["event"] for post in hook.received].count("failure") == 1
    assert "# the first box" in (here / "inventory/deployed.yaml").read_text()
    stored = stored_files(here)
    assert len(stored) == 10
    assert not any(
        secret.encode() in content for content in stored.values() for secret in (COMMUNITY, hook.url)
    )
