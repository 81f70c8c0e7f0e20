"""What could get through beyond the headline figure. Plans, audits and verifications say it alike."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from netsensor.notes import some
from netsensor.planning.coverage import Coverage, named
from netsensor.planning.inputs import Inputs
from netsensor.planning.numbering import UNBOUNDED
from netsensor.planning.plan import Plan
from netsensor.planning.sensors import Overrun
from netsensor.topology.model import PortAccount
from netsensor.units import count, format_rate, format_share, to_mbps


class Figures(Protocol):
    """A plan, an audit, or how a plan fares today."""

    @property
    def inputs(self) -> Inputs: ...
    @property
    def worst_case(self) -> int | None: ...
    @property
    def any_path(self) -> int | None: ...
    @property
    def open_ports(self) -> Sequence[PortAccount]: ...
    @property
    def overrun(self) -> Overrun | None: ...
    def quality(self, worst: int) -> Fraction: ...


class Qualifier(NamedTuple):
    label: str
    text: str
    grave: bool = True


def bounded_rate(bps: int) -> str:
    return "unbounded" if bps >= UNBOUNDED else format_rate(bps)


def qualifiers(figures: Figures) -> Iterator[Qualifier]:
    def figure(bps: int) -> str:
        return f"{bounded_rate(bps)} (quality {format_share(figures.quality(bps))})"

    def both(intact: int, one_failed: int | None) -> str:
        higher = one_failed is not None and one_failed > intact
        return figure(intact) + f", or {figure(one_failed or 0)} with a sensor failed" * higher

    plan = figures if isinstance(figures, Plan) else None
    if (coverage := Coverage.of(figures.inputs.topology)) and figures.worst_case is not None:
        worst_case = both(figures.worst_case, plan.worst_case_after_failure if plan else None)
        yield _worst_case(coverage, worst_case, figures.open_ports)
    if plan and plan.work and plan.open_ports_today and plan.worst_case_today is not None:
        through = (
            "" if plan.open_ports_today == plan.open_ports else f", through {named(plan.open_ports_today, 3)}"
        )
        yield Qualifier("Worst case today", f"{figure(plan.worst_case_today)}{through}.")
    if plan and plan.search.only_adds:
        yield Qualifier(
            "Only adding",
            "No box is moved or removed, because the worst case would then miss the goal: "
            "a box that looks idle may guard a link that is not seen.",
        )
    if figures.any_path is not None:
        yield Qualifier(
            "Any path",
            f"{both(figures.any_path, plan.any_path_after_failure if plan else None)}, if tunnels, "
            "policy routes or more link failures take traffic off the IGP's paths.",
            grave=False,
        )
    if figures.overrun:
        yield Qualifier("Overrun", _overrun(figures.overrun, figure))
    if plan and plan.overrun_today and plan.overrun_today != plan.overrun:
        yield Qualifier("Overrun today", _overrun(plan.overrun_today, figure))


def qualifier_data(figures: Figures) -> dict[str, Any]:
    coverage = Coverage.of(figures.inputs.topology)
    return {
        "worst_case_mbps": optional_mbps(figures.worst_case),
        "coverage": coverage
        and {
            "ports": coverage.ports,
            "unexplained": coverage.unexplained,
            "unexplained_mbps": to_mbps(coverage.unexplained_bps),
        },
        "ports_that_matter": [
            {
                "device": port.device,
                "port": port.port,
                "mbps": optional_mbps(port.bps),
                "description": port.description,
            }
            for port in figures.open_ports
        ],
        "any_path_mbps": optional_mbps(figures.any_path),
        "overrun": overrun_data(figures, figures.overrun),
    }


def overrun_data(figures: Figures, overrun: Overrun | None) -> dict[str, Any] | None:
    if overrun is None:
        return None
    return {
        "uncontrolled_mbps": to_mbps(overrun.worst),
        "quality": float(figures.quality(overrun.worst)),
        "sensors": [
            {
                "node": sensor.node,
                "boxes": list(sensor.boxes),
                "load_mbps": to_mbps(sensor.load),
                "rating_mbps": optional_mbps(sensor.rating),
            }
            for sensor in overrun.sensors
        ],
    }


def optional_mbps(bps: int | None) -> int | float | None:
    return None if bps is None else to_mbps(bps)


def _worst_case(coverage: Coverage, figure: str, matter: Sequence[PortAccount]) -> Qualifier:
    if not coverage.unexplained:
        return Qualifier(
            "Worst case", f"The same: none of {count(coverage.ports, 'port')} is unexplained.", grave=False
        )
    ports = count(coverage.unexplained, "unexplained port")
    if not matter:
        return Qualifier("Worst case", f"{figure}: nothing more could come through {ports}.", grave=False)
    which = "This one matters" if len(matter) == 1 else "These matter"
    return Qualifier(
        "Worst case",
        f"{figure}, if an attacker is behind {'each of ' * (coverage.unexplained > 1)}{ports}. "
        f"{which}: {named(matter)}. See `netsensor ports --suggest`.",
    )


def _overrun(overrun: Overrun, figure: Callable[[int], str]) -> str:
    fail = "it fails" if len(overrun.boxes) == 1 else "they fail"
    return f"More can reach {some(overrun.boxes)} than the rating. If {fail} open: {figure(overrun.worst)}."
