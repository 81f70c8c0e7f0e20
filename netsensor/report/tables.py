"""A plan's tables as CSV. Columns may be added, but never changed."""

from netsensor.planning.materials import bill_of_materials
from netsensor.planning.plan import Plan
from netsensor.report.data import csv_text, number, targets_data
from netsensor.report.qualifiers import optional_mbps


def changes_csv(plan: Plan) -> str:
    rows = ((change.action, change.box, change.before, change.after) for change in plan.changes)
    return csv_text(("action", "box", "from", "to"), rows)


def targets_csv(plan: Plan) -> str:
    targets = targets_data(plan)
    return csv_text(list(targets[0]), (list(target.values()) for target in targets))


def materials_csv(plan: Plan) -> str:
    rows = (
        (item.name, item.quantity, number(item.unit_price), number(item.price))
        for item in bill_of_materials(plan)
    )
    return csv_text(("item", "quantity", "unit_price", "price"), rows)


def cabling_csv(plan: Plan) -> str:
    rows = (
        (
            change.box,
            change.model,
            change.after,
            change.action,
            each.port,
            each.neighbour,
            optional_mbps(each.bps),
            each.description,
        )
        for change in plan.standing
        for each in change.cables
    )
    return csv_text(
        ("box", "model", "node", "action", "port", "neighbour", "capacity_mbps", "description"), rows
    )


TABLES = {"changes": changes_csv, "targets": targets_csv, "materials": materials_csv, "cabling": cabling_csv}
