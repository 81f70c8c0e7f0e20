"""News in words: the lead of a cron mail, and the text of a post."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from netsensor.notes import Note, some
from netsensor.planning.goals import in_words
from netsensor.planning.plan import Plan
from netsensor.report import wording
from netsensor.report.plain import one_line
from netsensor.report.qualifiers import qualifiers
from netsensor.units import format_rate, format_share, format_time

FEWEST_LINES = 2  # of each part, in the shortest post
_MAIL_LINES = 12


@dataclass(frozen=True, kw_only=True)
class News:
    reasons: tuple[str, ...]  # for scripts
    since: datetime | None  # the run that it is compared with
    worse: Sequence[str]
    troubles: Sequence[str]  # these are told on every run
    warnings: Sequence[str]
    done: Sequence[str]  # the steps of the last plan that were carried out
    figures: Sequence[str]  # those that moved, but not for the worse
    causes: Sequence[str]
    advice: Sequence[str]
    notes_told: frozenset[Note]


def mail_lead(news: News) -> str:
    """The plan itself follows, and shows what is advised now."""
    dropped = [line for line in news.advice if not line.startswith("new: ")]
    return "".join(f"{one_line(line)}\n" for line in [*_lines(news, _MAIL_LINES, dropped), ""])


def post_lines(news: News, plan: Plan, most: int) -> list[str]:
    """A post stands alone, so it ends with what to do, and with what the figure leaves out."""
    if plan.obstacle:
        closing = [wording.summary(plan), f"Why not: {plan.obstacle.reason}"]
    elif plan.work:
        closing = [
            f"To do: {some([change.sentence for change in plan.work], most)}. {wording.cost(plan)}".strip(),
            wording.benefit(plan).replace("Quality", "Once that is done, quality", 1),
        ]
    else:
        closing = [
            f"No box needs to change for the goal ({in_words(plan.goal)}). Quality is "
            f"{format_share(plan.quality(plan.today))}, and the worst attack {format_rate(plan.today)}."
        ]
    off_paths = plan.any_path not in (None, plan.after)
    beyond = (
        f"{label}: {text}"
        for label, text, grave in qualifiers(plan)
        if grave or (off_paths and label == "Any path")
    )
    dropped = [line for line in news.advice if line.startswith("no longer: ")]
    return [one_line(line) for line in (*_lines(news, most, dropped), *closing, *beyond)]


def _lines(news: News, most: int, advice: Sequence[str]) -> list[str]:
    """The gravest line is the headline, since a notification shows no more."""
    as_planned = ", as planned" if news.done and not news.causes else ""
    parts = [
        (f"LESS SAFE{as_planned}", "Less safe", news.worse),
        ("PROBLEM", "Problems", ["; ".join(news.troubles)] if news.troubles else []),
        ("New warning", "New warnings", news.warnings),
        ("Carried out", "Carried out", [some(news.done, most)] if news.done else []),
        ("Changed", "Figures", news.figures),
    ]
    if news.since is None:
        parts.insert(2, ("First run", "First run", ["there is no earlier plan to compare with"]))
    lines: list[str] = []
    sections = []
    for lead, title, items in parts:
        if items and not lines:
            lines.append(f"{lead}: {items[0].removesuffix('.')}.")
            title, items = "Also", items[1:]
        sections.append((title, items))
    if not lines:
        first = min(news.advice, key=lambda line: not line.startswith("new: "))
        lines.append(f"The advice changed: {first.removeprefix('new: ')}.")
        advice = [line for line in advice if line != first]
    if news.since:
        compared = f"the run of {format_time(news.since)}"
        sections.insert(1 if news.worse else len(sections), (f"What changed since {compared}", news.causes))
        if news.done and not news.causes:
            lines.append(f"Nothing else has changed since {compared}.")
        elif (news.worse or news.figures or news.advice) and not news.causes:
            lines.append(f"No link, box or policy line differs from {compared}.")
    for title, items in [*sections, ("Advice", advice)]:
        shown = items if len(items) <= most + 1 else [*items[:most], f"and {len(items) - most:,} more"]
        lines += [f"{title}:", *(f"- {item}" for item in shown)] if items else []
    return lines
