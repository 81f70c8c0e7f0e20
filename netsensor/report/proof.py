"""What is proven about a plan, in words."""

from fractions import Fraction

from netsensor.planning.plan import Plan
from netsensor.policy.goal import format_cost
from netsensor.units import count, format_rate


def confidence(plan: Plan) -> list[str]:
    search = plan.search
    solver = (
        f"{search.solver}{'' if search.method == 'auto' else ', ' + search.method}, {search.seconds:.1f} s"
    )
    if plan.obstacle:
        return [f"Proven ({solver})."]
    if plan.status == "optimal":
        lines = [f"Proven optimal{_proviso(plan)}: {bound(plan)} ({solver})."]
    elif search.held_back:
        lines = [f"Not optimal: {bound(plan)} ({solver})."]
    else:
        why = (
            "stopped by Ctrl-C"
            if search.interrupted
            else "a heuristic"
            if search.method.startswith("iterative")
            else "out of time"
        )
        lines = [f"Meets the goal, but is not proven best ({why}): {bound(plan)} ({solver})."]
    if search.held_back:
        lines.append(f"Held back by the policy: {search.held_back}.")
    elif plan.status == "optimal" and plan.work and not search.fewest_changes:
        lines.append("Its changes may not be the fewest: that part of the search did not finish.")
    elif plan.status == "optimal" and plan.work and not search.repeatable:
        lines.append("Another run may choose other, equally good nodes.")
    return lines


def _proviso(plan: Plan) -> str:
    held = " with today's boxes held" * plan.search.only_adds
    if not plan.open_ports:
        return held
    attack = plan.inputs.files.policy.rules.unexplained_ports == "attack"
    return (" for the worst case" if attack else " on the known links alone") + ("," + held if held else "")


def bound(plan: Plan) -> str:
    least = plan.search.lower_bound or Fraction(0)
    if plan.goal.minimises_flow:
        return f"no placement gets below {format_rate(int(least))}"
    if plan.has_catalogue and not plan.cost:
        return "the goal needs no purchase"
    if plan.cost is not None:
        return f"the goal costs at least {format_cost(least)}"
    return f"the goal needs at least {count(int(least), 'sensor')}"
