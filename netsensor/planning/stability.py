"""Keeping advice from flapping between runs."""

from fractions import Fraction

from netsensor.planning.task import Task
from netsensor.policy.goal import format_cost
from netsensor.units import count, format_share


def steady(task: Task, found: frozenset[str], previous: frozenset[str] | None) -> tuple[frozenset[str], str]:
    """The placement to advise, and in words any better one that the policy's thresholds hold back."""
    standing = [each for each in (task.scenario.today, previous) if each is not None and task.is_met_by(each)]
    best = min([*standing, found], key=task.rank)  # the first of equals, so what stands wins a tie
    for placement in standing:
        if placement == best:
            break
        if task.changes(placement) <= task.changes(best) and (gain := _too_little(task, placement, best)):
            changes = count(task.changes(best), "change")
            return placement, f"a plan with {changes} would {gain}"
    return best, ""


def _too_little(task: Task, standing: frozenset[str], better: frozenset[str]) -> str:
    """What `better` gains, in words, if that is below every threshold that applies; else nothing."""
    thresholds, scenario, survive = task.scenario.rules.hold_back, task.scenario, task.goal.survive
    gains = []
    if thresholds.min_gain is not None and task.goal.minimises_flow:
        gain = scenario.quality(better, survive) - scenario.quality(standing, survive)
        if gain >= thresholds.min_gain:
            return ""
        gains.append(f"raise quality by only {format_share(gain)}")
    elif task.goal.minimises_flow and task.rank(better)[0] < task.rank(standing)[0]:
        return ""  # a threshold on savings alone never holds back better protection
    if thresholds.min_saving is not None:
        saving = max(task.cost(standing) - task.cost(better), Fraction(0))
        if saving >= thresholds.min_saving:
            return ""
        amount = count(int(saving), "sensor") if task.problem.costs is None else format_cost(saving)
        gains.append(f"save only {amount}")
    return " and ".join(gains)
