"""What may make the attacks on a network look smaller than they are."""

from collections import Counter
from collections.abc import Iterator

from netsensor.notes import Note, some
from netsensor.planning.numbering import NumberedNetwork
from netsensor.solver.flow.flows import Flows
from netsensor.topology.parts import parts_of
from netsensor.units import format_rate

SILENT = "External nodes that the policy does not name send nothing"


def attack_notes(network: NumberedNetwork, flows: Flows) -> Iterator[Note]:
    if silent := silent_nodes(network):
        labels = [f"{name} ({format_rate(bps)})" for name, bps in silent.items()]
        named, is_cut = some(labels), some(labels) != ", ".join(labels)
        everyone = " `netsensor audit --format json` lists all, under silent_nodes." * is_cut
        yield Note(
            "assumed",
            f"{SILENT}: {named}. List them in `sources`, or give them a risk (0 if they are "
            f"harmless).{everyone}",
        )
    yield from _cut_off(network)
    targets = [target.name for target in network.policy.targets]
    if unreached := [name for name, bps in zip(targets, flows.baseline, strict=True) if not bps]:
        whom = "any target" if len(unreached) == len(targets) else some(unreached)
        remedy = "Check the policy's sources and risk, and the topology's links."
        yield Note("warning", f"No attacker reaches {whom}, even with no sensors. {remedy}")
    if not flows.graph.routes and any(
        link.metric_origin == "--set-metric" for link in network.topology.links
    ):
        yield Note("warning", "--set-metric has no effect on attacks that take any path. Add --routing igp.")
    if routes := flows.graph.routes:
        stranded = (target.node for target in flows.problem.targets if routes.stranded(target.node))
        if beyond := [network.names[node] for node in stranded]:
            yield Note(
                "assumed",
                f"From some routers the IGP has no path to {some(beyond)}. "
                "Traffic among those routers may take any link.",
            )


def silent_nodes(network: NumberedNetwork) -> dict[str, int]:
    """The external nodes that the policy does not name, with what each could send; the largest first."""
    ignored = network.policy.ignored
    sending = Counter(dict.fromkeys(sorted(ignored), 0))
    for link in network.topology.links if ignored else ():
        for tail, head, bps in link.directions():
            if tail in ignored and head not in ignored:
                sending[tail] += bps or 0
    return dict(sending.most_common())


def _cut_off(network: NumberedNetwork) -> Iterator[Note]:
    """A way through an attacker's or another AS's network joins nothing."""
    nodes, policy = network.topology.nodes, network.policy
    foreign = {name for name in (*policy.sources, *policy.risks) if nodes[name].external}
    foreign |= {name for name, node in nodes.items() if node.external and node.asns}
    parts = parts_of(nodes.keys() - foreign, network.topology.links)
    own = [names for part in parts if (names := [name for name in part if not nodes[name].external])]
    if apart := sorted(own, key=len, reverse=True)[1:]:
        yield Note(
            "warning",
            f"Cut off from the rest of the network: {some([name for part in apart for name in part])}. "
            "If a link is missing, so is the attack that it carries: see `netsensor ports`, "
            "or add it under `links`.",
        )
