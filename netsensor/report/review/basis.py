"""What a plan rests on: its assumptions and its provenance."""

from collections.abc import Iterator

from netsensor.planning.goals import routing_in_words
from netsensor.planning.plan import Plan
from netsensor.report import proof, wording
from netsensor.report.review.document import (
    OPEN_ROWS,
    Block,
    Bullets,
    Code,
    Folded,
    Paragraph,
    Table,
    shortened,
)
from netsensor.units import format_rate, format_time


def unexplained_ports(plan: Plan) -> Iterator[Block]:
    ports = [port for port in plan.inputs.topology.ports or () if port.state == "unexplained"]
    matters = dict.fromkeys(plan.open_ports, "yes")
    matters |= {port: "today only" for port in plan.open_ports_today if port not in matters}
    rows = [
        (
            port.label,
            format_rate(port.bps) if port.bps else "unknown",
            matters.get(port, "no"),
            port.description,
        )
        for port in dict.fromkeys([*matters, *ports])
    ]
    if rows:
        yield Paragraph(
            "These are up, and lead nowhere known. The worst case has an attacker behind each. "
            "A port matters if more could reach a target through it."
        )
        yield from shortened(
            Table(("Port", "Speed", "Matters", "Description"), rows, "lr"), OPEN_ROWS, "ports"
        )


def assumptions(plan: Plan) -> Iterator[Block]:
    notes = [f"{wording.CAVEAT_LABELS[note.kind]}: {note.message}" for note in wording.caveats(plan.notes)]
    notes += [f"Warning: {note.message}" for note in plan.notes if note.kind == "warning"]
    yield from shortened(Bullets([*_model(plan), *notes]), 15, "notes")
    if len(plan.ignored) > 1:
        yield Folded(
            "All external nodes that send nothing, the largest first", [Paragraph(", ".join(plan.ignored))]
        )
    if by_design := [note.message for note in plan.notes if note.kind == "info"]:
        yield Folded("What was merged or left out by rule", [Bullets(by_design)])


def _model(plan: Plan) -> Iterator[str]:
    if plan.goal.routing == "igp":
        yield (
            f"An attack goes {routing_in_words(plan.goal)}, splits over equal ones as it likes, "
            f"and fills each link."
        )
    else:
        yield "An attack may take any path, whatever the routing, and fill each link that it uses."
    if plan.has_catalogue:
        yield "A box stops all attack traffic on the links that it is inline on, in both directions."
    else:
        yield "A sensor stops all attack traffic on its `ports`, or else on every link of its node."
    yield (
        "Each target is attacked on its own. Attacks that flood a link rather than a target are not covered."
    )


def provenance(plan: Plan) -> Iterator[Block]:
    search, inputs = plan.search, plan.inputs
    rows = [
        ("Made by", plan.made_by),
        ("Solver", f"{search.solver}; method {search.method}; seed {search.seed}"),
        ("Search", f"{plan.status} after {search.seconds:.1f} s of at most {search.time_limit:g} s"),
        ("Bound", "none" if plan.obstacle else proof.bound(plan)),
    ]
    if inputs.collection:
        rows.append(("Polled", f"{format_time(inputs.collection.taken_at)}"))
    rows += [(f"SHA-256 of {name}", digest) for name, digest in inputs.hashes.items()]
    yield Table(("Item", "Value"), rows)
    if plan.id:
        yield Paragraph("To recheck the flows with no solver, and on the current topology:")
        yield Code(f"netsensor verify {plan.id}")
    yield Folded(f"The policy: {inputs.files.policy_file.path.name}", [Code(inputs.files.policy_file.text)])
