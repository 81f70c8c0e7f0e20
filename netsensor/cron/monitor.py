"""Telling the metrics file and the webhook how a run went."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netsensor import clock
from netsensor.cron.outbox import Message, Outbox
from netsensor.cron.webhook import webhook_url
from netsensor.errors import NetsensorError
from netsensor.files.secrets import redact
from netsensor.notes import Note
from netsensor.planning.plan import Plan
from netsensor.report.data import OUTPUT_VERSION, plan_data
from netsensor.report.news import FEWEST_LINES, News, post_lines
from netsensor.report.plain import one_line
from netsensor.store.plans import last_good_plan
from netsensor.store.state import State
from netsensor.units import format_time

_ROOMY_TEXT = 2800  # leaves room within Slack's limit for word of refused posts


@dataclass
class Monitor:
    workspace: Path
    metrics_file: Path | None
    labels: Mapping[str, str]
    webhook: str | None = field(repr=False)
    webhook_format: str
    state: State | None = None
    failed_devices: int | None = None
    outbox: Outbox = field(default_factory=Outbox)

    def check(self) -> None:
        if self.webhook:
            webhook_url(self.webhook)

    def announce(self, plan: Plan, news: News) -> None:
        if not self.webhook:
            return
        for most in (8, 4, FEWEST_LINES):
            if len("\n".join(lines := post_lines(news, plan, most))) <= _ROOMY_TEXT:
                break
        details = {"reasons": list(news.reasons), "less_safe": bool(news.worse), "plan": plan_data(plan)}
        self.outbox.add(self._message("plan", lines, details))

    def finished(self, plan: Plan) -> list[Note]:
        """Returns what could not be delivered."""
        try:
            return self._deliver()
        finally:
            self._write_metrics(plan)

    def failed(self, error: BaseException, exit_code: int) -> list[Note]:
        """Raises nothing of its own, so that the run's error is the one that counts."""
        known = isinstance(error, NetsensorError | OSError)
        problem = redact(str(error)) if known else type(error).__name__
        if self.webhook:
            first, *rest = problem.splitlines()[:20] or [""]
            lines = [f"PROBLEM: the run failed: {first}", *rest]
            self.outbox.add(self._message("failure", lines, {"exit_code": int(exit_code), "error": problem}))
        notes = []
        for step in (self._deliver, lambda: self._write_metrics(None)):
            try:
                notes += step() or []
            except (NetsensorError, OSError) as second:
                notes += [] if str(second) == str(error) else [Note("warning", str(second))]
        return notes

    def _message(self, event: str, lines: list[str], details: dict[str, Any]) -> Message:
        now, name = clock.now(), self.workspace.resolve().name
        return {
            "format_version": OUTPUT_VERSION,
            "event": event,
            "workspace": name,
            "time": now.isoformat(timespec="seconds"),
            "text": f"netsensor ({one_line(name)}, {format_time(now)}): " + "\n".join(map(one_line, lines)),
            **details,
        }

    def _deliver(self) -> list[Note]:
        if not self.webhook:
            return []
        notice = self._message("missed", ["this webhook has missed news."], {})
        return self.outbox.deliver(webhook_url(self.webhook), self.webhook_format, notice)

    def _write_metrics(self, plan: Plan | None) -> None:
        if self.metrics_file is None:
            return
        from netsensor.cron.metrics import Run, recorded_success, write_metrics

        if plan and plan.is_good:
            last_success = plan.created_at.timestamp()
        else:
            last_success = recorded_success(self.metrics_file) or self._saved_success()
        run = Run(plan, last_success, self.failed_devices, len(self.outbox) if self.webhook else None)
        write_metrics(self.metrics_file, run, self.labels)

    def _saved_success(self) -> float:
        try:
            good = last_good_plan(self.state) if self.state else None
        except (NetsensorError, OSError):
            return 0
        return good.created_at.timestamp() if good else 0
