"""An audit for the terminal and for scripts."""

from collections.abc import Iterator
from typing import Any

from rich.console import Group, RenderableType

from netsensor import clock
from netsensor.planning.audit import Audit, AuditedTarget
from netsensor.planning.sensors import Duty
from netsensor.report import wording
from netsensor.report.data import context_data, routed_data, routing_data
from netsensor.report.layout import Cell, context, facts, grid, qualifiers_view, routing_row, text
from netsensor.report.qualifiers import optional_mbps, qualifier_data
from netsensor.units import count, format_rate, format_share, to_mbps

_MOST_ROUTES = 2


def audit_view(audit: Audit) -> RenderableType:
    worst_first = sorted(audit.targets, key=lambda target: (-target.today, target.name))
    failures = any(target.failed_link for target in worst_first)
    flows: list[tuple[Cell, ...]] = [
        (
            target.name,
            format_rate(target.baseline),
            format_rate(target.today),
            *[target.failed_link or "none"] * failures,
            text(f"above its limit of {format_rate(target.limit or 0)}" if target.over_limit else "", "red"),
        )
        for target in worst_first
    ]
    routes = [row for target in worst_first for row in _routes(target)]
    return Group(
        *context(audit.inputs, audit.notes, clock.now(), *routing_row(audit.goal)),
        grid(
            flows, ("Worst attack on", "No sensors", "Today", *["Worst link failure"] * failures, ""), "lrr"
        ),
        "",
        grid(routes, ("Still open", "Route"), "rl") if routes else "No route is open.",
        "",
        *qualifiers_view(audit),
        _verdict(audit),
    )


def _routes(target: AuditedTarget) -> Iterator[tuple[str, str]]:
    yield from ((format_rate(each.bps), wording.route(each, ">")) for each in target.routes[:_MOST_ROUTES])
    if rest := target.routes[_MOST_ROUTES:]:
        yield (
            format_rate(sum(each.bps for each in rest)),
            f"{count(len(rest), 'more route')} to {target.name}",
        )


def _verdict(audit: Audit) -> RenderableType:
    nouns = ("box", "boxes") if audit.inputs.files.policy.rules.catalogue else ("sensor", "sensors")
    quality = f"{format_share(audit.quality(audit.today))} with {count(len(audit.duties), *nouns)}"
    if (floor := audit.goal.quality) is not None:
        verdict = (
            f"{'meets' if audit.passes else 'BELOW'} the floor of {format_share(floor)} "
            f"{audit.shortfall or ''}"
        )
        quality += f": {verdict.strip()}"
    rows = [("Quality", text(quality, "" if audit.passes else "bold red"))]
    if failure := audit.worst_failure:
        left = format_share(audit.quality(failure.worst_without))
        harm = f"{failure.label}: quality {left}; lets through {wording.loss(failure)}"
        rows.append(("Worst failure", text(harm)))
    return facts(rows)


def audit_data(audit: Audit) -> dict[str, Any]:
    failure = audit.worst_failure
    return {
        "sensors": list(dict.fromkeys(duty.node for duty in audit.duties)),
        "baseline_mbps": to_mbps(audit.baseline),
        "uncontrolled_mbps": to_mbps(audit.today),
        "quality": float(audit.quality(audit.today)),
        "floor": None if audit.goal.quality is None else float(audit.goal.quality),
        "passes": audit.passes,
        **routing_data(audit.goal),
        **qualifier_data(audit),
        "worst_case_today_mbps": optional_mbps(audit.worst_case),
        "silent_nodes": [{"name": name, "mbps": to_mbps(bps)} for name, bps in audit.silent.items()],
        "targets": [
            {
                "name": target.name,
                "baseline_mbps": to_mbps(target.baseline),
                "uncontrolled_mbps": to_mbps(target.today),
                "limit_mbps": optional_mbps(target.limit),
                **({} if target.worst_case is None else {"worst_case_mbps": to_mbps(target.worst_case)}),
                **({} if target.any_path is None else routed_data(target.any_path, target.failed_link)),
                "routes": [
                    {"nodes": list(route.nodes), "mbps": to_mbps(route.bps)} for route in target.routes
                ],
            }
            for target in audit.targets
        ],
        "boxes": [_box(duty, name) for duty in audit.duties for name in duty.boxes],
        "worst_failure": _failure(audit, failure) if failure else None,
        **context_data(audit.inputs, audit.notes),
    }


def _box(duty: Duty, name: str) -> dict[str, Any]:
    return {
        "name": name,
        "node": duty.node,
        "load_mbps": to_mbps(duty.load),
        "rating_mbps": optional_mbps(duty.rating),
    }


def _failure(audit: Audit, duty: Duty) -> dict[str, Any]:
    return {
        "node": duty.node,
        "boxes": list(duty.boxes),
        "uncontrolled_mbps": to_mbps(duty.worst_without),
        "quality": float(audit.quality(duty.worst_without)),
    }
