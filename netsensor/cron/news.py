"""What makes a run worth a mail."""

from netsensor.notes import some
from netsensor.planning.compare import compare_plans
from netsensor.planning.plan import Plan, SinceLast
from netsensor.policy.goal import GoalSpec
from netsensor.store.shelf import DamageNote
from netsensor.workspace import DEPLOYED, INVENTORY, POLICY, Workspace


def series_of(workspace: Workspace, asked: GoalSpec, snapshot: str | None) -> str:
    """How a plan was asked for: its files' names and its flags."""
    files = (workspace.inventory or INVENTORY, workspace.policy or POLICY, workspace.deployed or DEPLOYED)
    flags = asked.given | ({"snapshot": snapshot} if snapshot else {})
    return " ".join([*(file.name for file in files), *(f"{name}={value}" for name, value in flags.items())])


def since(previous: Plan | None, plan: Plan) -> SinceLast | None:
    return SinceLast(previous.id, tuple(compare_plans(previous, plan))) if previous and previous.id else None


def news_in(plan: Plan) -> list[str]:
    """The reasons to speak. A failure is news on every run; a change only once."""
    reasons = []
    if plan.inputs.failed_devices:
        reasons.append(f"no answer from {some(plan.inputs.failed_devices)}")
    if plan.inputs.partial:
        reasons.append("the topology is partial")
    if any(isinstance(note, DamageNote) for note in plan.notes):
        reasons.append("a stored file is damaged")
    if plan.status == "infeasible":
        reasons.append("no placement meets the goal")
    if plan.since_last is None:
        return [*reasons, "there is no earlier plan to compare with"]
    topics = {difference.topic for difference in plan.since_last.differences}
    return reasons + [f"the {topic} changed" for topic in ("advice", "protection") if topic in topics]
