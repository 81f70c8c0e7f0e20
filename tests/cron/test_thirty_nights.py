"""A month of cron runs against SNMP agents: exactly the right nights speak, and in the right words."""

import json
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from netsensor import clock
from netsensor.demo.routers import routers_of
from netsensor.topology.model import Link, Node, Topology
from tests.lab.network import COMMUNITY, Lab
from tests.workspaces import stored_files, words

G = 10**9
# Each link with its Gbit/s and its OSPF metric. Routes from edge-2 take the narrow way.
LINKS = [
    ("transit-a", "edge-1", 100, None),
    ("transit-b", "edge-2", 40, None),
    ("edge-1", "core-1", 400, 10),
    ("edge-2", "core-2", 10, 10),
    ("edge-2", "core-1", 100, 50),
    ("core-1", "core-2", 100, 10),
    ("core-1", "dc", 400, 10),
    ("core-2", "dc", 100, 10),
    ("core-2", "dns", 10, 10),
    ("old-pop", "core-2", 10, None),
    ("old-pop", "office", 1, None),
]
POLICY = """targets: [dc, dns]
sources: {role: transit}
placement: {forbid: 'core-*'}
risk: {nodes: {office: 0}}
"""
DEPLOYED = "sensors:\n  - {name: ips-01, node: edge-1, throughput: 200G}  # the first box\n"
CUSTOMERS = {"description": "CUST*", "ignore": True}
COMMAND = (
    *("plan", "--max-flow", "50G", "--routing", "igp", "--link-failures", "0"),
    *("--detailed-exitcode", "--retain", "5"),
)


class Night(NamedTuple):
    day: Callable[[], object] = lambda: None
    lead: str = ""  # how the mail and the post begin; nothing for silence
    says: tuple[str, ...] = ()
    metrics: tuple[str, ...] = ()
    code: int = 0
    never: tuple[str, ...] = ()
    receiver: int = 200


class Month:
    def __init__(self, lab, here, cli):
        self.lab, self.here, self.cli = lab, here, cli

    def set_metric(self, router, neighbour, metric):
        (port,) = (port for port in self.lab.routers[router].ports if port.description == f"to {neighbour}")
        port.metric = metric
        self.lab.reload(router)

    def light_port(self):
        self.lab.routers["core-1"].add_port(100 * G, "CUST: unknown", "et-9/0/0")
        self.lab.reload("core-1")

    def edit(self, file, old, new):
        (self.here / file).write_text((self.here / file).read_text().replace(old, new))

    def retire(self):
        self.lab.configure(
            devices=[each for each in self.lab.settings["devices"] if each["name"] != "old-pop"]
        )

    def newest_plan(self):
        return max((self.here / ".netsensor/plans").iterdir())

    def from_the_future(self):
        self.edit(self.newest_plan(), '"format_version":2', '"format_version":99')

    def nights(self):
        lab, policy = self.lab, "policies/default.yaml"
        return {
            1: Night(lead="First run", metrics=("held_links 0", "overrun_boxes 0")),
            2: Night(lambda: self.set_metric("edge-2", "core-1", 60)),
            3: Night(
                lambda: lab.cut("transit-a", "edge-1"),
                "New warning: edge-1 et-0/1/0 -- transit-a has not been seen since 2031-03-03",
                ("it is held",),
                ("held_links 1",),
            ),
            4: Night(metrics=("held_links 1",)),
            5: Night(lambda: lab.mend("transit-a", "edge-1"), metrics=("held_links 0",)),
            6: Night(
                lambda: self.set_metric("edge-2", "core-1", 10),
                "LESS SAFE: quality fell from 90.9% to 71.4%; "
                "the worst attack rose from 10 Gbit/s to 40 Gbit/s, on dc.",
                (
                    "since the run of 2031-03-05",
                    "core-1 et-0/1/1 -- edge-2 et-0/1/2: the metric from edge-2 was 60, now 10",
                ),
                never=("stays at 71.4%",),
            ),
            7: Night(lambda: lab.set_speed("core-1", "core-2", 400 * G)),
            8: Night(
                lambda: lab.kill("core-2"),
                "PROBLEM: no answer from core-2.",
                ("last good data",),
                ("failed_devices 1",),
            ),
            9: Night(lead="PROBLEM: no answer from core-2."),
            10: Night(lead="PROBLEM: no answer from core-2."),
            11: Night(
                lead="PROBLEM: the run failed",
                says=("no usable data for core-2",),
                metrics=("run_success 0",),
                code=4,
            ),
            12: Night(lambda: lab.revive("core-2"), metrics=("run_success 1",)),
            13: Night(
                lambda: (lab.set_speed("transit-b", "edge-2", 100 * G), self.cli(*COMMAND)),
                "LESS SAFE: quality fell from 71.4% to 50%; "
                "the worst attack rose from 40 Gbit/s to 100 Gbit/s, on dc.",
                ("edge-2 et-0/1/0 -- transit-b: 40 Gbit/s, now 100 Gbit/s", "ips-02"),
                ("pending_changes 1",),
                code=2,
                receiver=503,
            ),
            14: Night(lambda: self.cli("plan", "--sensors", "1"), metrics=("undelivered_posts 0",), code=2),
            15: Night(
                lambda: self.cli("record", self.newest_plan().stem),
                "Carried out: add ips-02 on edge-2.",
                ("quality rose from 50% to 100%", "Nothing else has changed"),
                never=("LESS SAFE", "no longer", "is new"),
            ),
            16: Night(
                lambda: lab.set_speed("transit-a", "edge-1", 400 * G),
                "LESS SAFE: ips-01 on edge-1 (400 Gbit/s can reach it, rated for 200 Gbit/s) can be overrun. "
                "If it fails open, 400 Gbit/s gets through",
                ("edge-1 et-0/1/0 -- transit-a: 100 Gbit/s, now 400 Gbit/s",),
                ("overrun_boxes 1", "quality_today_ratio 1", "quality_fail_open_ratio 0.0"),
            ),
            17: Night(metrics=("overrun_boxes 1",)),
            18: Night(
                lambda: self.edit("inventory/deployed.yaml", "200G", "400G"),
                "Changed: ips-01 can no longer be overrun.",
                ("ips-01: throughput 200 Gbit/s, now 400 Gbit/s",),
            ),
            19: Night(
                self.light_port,
                "LESS SAFE: an unexplained port matters: core-1 et-9/0/0 (100 Gbit/s). "
                "In the worst case the attack on dc is 100 Gbit/s, not 0",
                ("ports --suggest",),
                ("ports_that_matter 1", "undelivered_posts 1"),
                receiver=413,
            ),
            20: Night(
                lambda: lab.configure(other_ports=[CUSTOMERS]),
                "Changed: no longer an unexplained port that matters: core-1 et-9/0/0",
                ("core-1 et-9/0/0: unexplained (100 Gbit/s), now ignored",),
                ("ports_that_matter 0", "undelivered_posts 0"),
            ),
            21: Night(
                self.retire,
                "New warning: old-pop is no longer in the inventory",
                ("only old-pop knew of its links to office (1 Gbit/s)",),
                never=("is gone", "has left", "external no,", "does not say if"),
            ),
            23: Night(
                lambda: lab.configure(speeds=[{"device": "dc", "port": "et-7/7/7", "capacity": "1G"}]),
                "New warning: The speed at",
                ("fits no link of dc",),
            ),
            24: Night(lambda: lab.configure(other_ports=[{**CUSTOMERS, "device": "core-*"}])),
            25: Night(
                lambda: self.edit(policy, "{office: 0}", "{office: 0, old-pop: 1}"),
                "LESS SAFE: quality fell from 100% to 97.6%; the worst attack rose from 0 to 10 Gbit/s",
                ("policy: added: risk: {nodes: {office: 0, old-pop: 1}}",),
            ),
            26: Night(
                self.from_the_future, "PROBLEM: the run failed", ("Upgrade netsensor",), ("run_success 0",), 1
            ),
            27: Night(
                lambda: self.newest_plan().write_text("{"),
                "LESS SAFE: quality fell from 100% to 97.6%",  # told twice rather than lost
                ("since the run of 2031-03-24", "a stored file is damaged"),
            ),
            29: Night(
                lambda: self.edit("inventory/deployed.yaml", "  - {name: ips-02, node: edge-2}\n", ""),
                "LESS SAFE: quality fell from 97.6% to 73.8%",
                ("deployment: ips-02 is gone from edge-2",),
                code=2,
            ),
            30: Night(code=2),
        }


def network():
    links = [Link(a, b, rate * G, rate * G, metric=cost, reverse_metric=cost) for a, b, rate, cost in LINKS]
    outside = {"transit-a": "transit", "transit-b": "transit", "office": "office"}
    return Topology.of([Node(name, role=role, external=True) for name, role in outside.items()], links)


def check_mail(night, run):
    said = words(run.out + run.err)
    assert run.code == night.code
    assert bool(said) == bool(night.lead)
    assert run.out.startswith(night.lead) or night.code in (1, 4)
    assert [phrase for phrase in night.says if phrase not in said] == []
    assert [phrase for phrase in night.never if phrase in said] == []


def check_post(night, text):
    assert text.partition("UTC): ")[2].startswith(night.lead)
    assert [phrase for phrase in night.says if phrase not in text] == []
    assert [phrase for phrase in night.never if phrase in text] == []


def test_thirty_nights(here, cli, hook, monkeypatch):
    mails = {}
    with Lab(network(), here, routers=routers_of(network(), routed=True)) as lab:
        (here / "policies").mkdir()
        (here / "policies/default.yaml").write_text(POLICY)
        (here / "inventory/deployed.yaml").write_text(DEPLOYED)
        nights = Month(lab, here, cli).nights()
        cron = (
            "--quiet",
            "--webhook",
            hook.url,
            "--metrics-file",
            "m.prom",
            "--metrics-label",
            "workspace=isp",
        )
        for number in range(1, 31):
            moment = datetime(2031, 3, 1, 3, tzinfo=UTC) + timedelta(days=number - 1, seconds=-number)
            monkeypatch.setattr(clock, "now", lambda moment=moment: moment)
            night = nights.get(number, Night())
            night.day()
            hook.status = night.receiver
            run = cli(*COMMAND, *cron)
            mails[number] = run.out + run.err
            check_mail(night, run)
            metrics = (here / "m.prom").read_text().replace('{workspace="isp"}', "")
            assert [each for each in night.metrics if f"\nnetsensor_{each}" not in metrics] == [], number

    posts = {int(post["time"][8:10]): post for post in hook.received}
    assert [int(post["time"][8:10]) for post in hook.received] == [
        number for number, night in nights.items() if night.lead and night.receiver != 413
    ]
    for number, post in posts.items():
        check_post(nights[number], post["text"])
        assert post.get("less_safe", False) == nights[number].lead.startswith("LESS SAFE")
    assert "tried again at the next run" in mails[13]
    assert "refused a post (HTTP status 413)" in mails[19]
    assert nights[19].lead in posts[20]["text"]
    assert mails[21].count("no longer in the inventory") == 1
    assert "# the first box" in (here / "inventory/deployed.yaml").read_text()
    stored = stored_files(here)
    assert len(stored) == 10
    everything = json.dumps([mails, hook.received]).encode() + b"".join(stored.values())
    assert not any(secret.encode() in everything for secret in (COMMUNITY, hook.url))
