"""Keeping advice from flapping between runs."""

from fractions import Fraction

from netsensor.planning.pooling import with_nearest_boxes
from netsensor.planning.scenario import quality
from netsensor.planning.task import Task
from netsensor.policy.goal import format_cost
from netsensor.solver.problem import Sensors
from netsensor.units import count, format_share


def steady(task: Task, found: Sensors, previous: Sensors | None) -> tuple[Sensors, str]:
    """The placement to advise, and in words any better one that the policy's thresholds hold back."""
    standing = [each for each in (task.scenario.today, previous) if each is not None and task.is_met_by(each)]
    pooled = with_nearest_boxes(task.problem, found)
    rivals = [*standing, found, *([pooled] if pooled != found and task.is_met_by(pooled) else [])]
    best = min(rivals, key=task.rank)  # the first of equals, so what stands wins a tie
    changes = task.problem.changes
    for placement in standing:
        if placement == best:
            break
        if changes(placement) <= changes(best) and (gain := _too_little(task, placement, best)):
            return placement, f"a plan with {count(changes(best), 'change')} would {gain}"
    return best, ""


def _too_little(task: Task, standing: Sensors, better: Sensors) -> str:
    """What `better` gains, in words, if that is below every threshold that applies; else nothing."""
    thresholds, baseline, gains = task.scenario.rules.hold_back, max(task.scenario.baseline), []
    now, then = (sorted(task.attacks(each), reverse=True) for each in (standing, better))
    if thresholds.min_gain is not None and task.goal.minimises_flow:
        # Where the worst attack stands still, the gain is that of the worst target that has one.
        was, will_be = next((pair for pair in zip(now, then, strict=True) if pair[0] != pair[1]), (0, 0))
        gain = quality(will_be, baseline) - quality(was, baseline)
        if gain >= thresholds.min_gain:
            return ""
        gains.append(f"raise quality by only {format_share(gain)}")
    elif task.goal.minimises_flow and then < now:
        return ""  # a threshold on savings alone never holds back better protection
    if thresholds.min_saving is not None:
        saving = max(task.cost(standing) - task.cost(better), Fraction(0))
        if saving >= thresholds.min_saving:
            return ""
        priced = task.problem.costs is not None or task.problem.catalogue
        gains.append(f"save only {format_cost(saving) if priced else count(int(saving), 'sensor')}")
    return " and ".join(gains)
