"""Telling the metrics file and the webhook how a run went."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from netsensor import clock
from netsensor.cron.webhook import DeliveryError, post, webhook_url
from netsensor.errors import NetsensorError, StoreError
from netsensor.files.secrets import redact
from netsensor.notes import Note, some
from netsensor.planning.plan import Plan
from netsensor.report import wording
from netsensor.report.data import OUTPUT_VERSION, plan_data
from netsensor.report.plain import one_line
from netsensor.store.plans import last_good_plan
from netsensor.store.state import State
from netsensor.units import format_time

_MOST_WAITING = 50


@dataclass
class Monitor:
    workspace: Path
    metrics_file: Path | None
    webhook: str | None = field(repr=False)
    webhook_format: str
    state: State | None = None  # set while its lock is held; without it a failed post is not kept
    failed_devices: int | None = None
    _unstored: list[dict[str, Any]] = field(default_factory=list)

    def check(self) -> None:
        if self.webhook:
            webhook_url(self.webhook)

    def announce(self, plan: Plan, reasons: list[str]) -> None:
        work = some([change.sentence for change in plan.work], 10)
        lines = [
            f"{'; '.join(reasons)}.",
            wording.summary(plan),
            *([f"{work}."] if work else []),
            wording.benefit(plan),
        ]
        self._queue("plan", lines, {"reasons": reasons, "plan": plan_data(plan)})

    def finished(self, plan: Plan) -> list[Note]:
        """Returns what could not be delivered."""
        undelivered = self._deliver()
        self._write_metrics(plan)
        return undelivered

    def failed(self, error: BaseException, exit_code: int) -> list[Note]:
        """Raises nothing of its own, so that the run's error is the one that counts."""
        known = isinstance(error, NetsensorError | OSError)
        problem = redact(str(error)) if known else type(error).__name__
        self._queue(
            "failure",
            ["the run failed.", *problem.splitlines()[:20]],
            {"exit_code": int(exit_code), "error": problem},
        )
        notes = []
        try:
            self._write_metrics(None)
        except NetsensorError as second:
            notes.append(Note("warning", str(second)))
        try:
            return notes + self._deliver()
        except (NetsensorError, OSError) as second:
            return notes if str(second) == str(error) else [*notes, Note("warning", str(second))]

    def _queue(self, event: str, lines: list[str], details: dict[str, Any]) -> None:
        if not self.webhook:
            return
        now, name = clock.now(), self.workspace.resolve().name
        message = {
            "format_version": OUTPUT_VERSION,
            "event": event,
            "workspace": name,
            "time": now.isoformat(timespec="seconds"),
            "text": f"netsensor ({one_line(name)}, {format_time(now)}): " + "\n".join(map(one_line, lines)),
            **details,
        }
        try:
            if self.state:
                message_id = self.state.outbox.next_id(now)
                self.state.outbox.put(message_id, {"id": message_id, "message": message})
                self.state.outbox.prune(_MOST_WAITING, ())
                return
        except StoreError:
            pass  # a full disk is just when the post matters
        self._unstored.append(message)

    def _deliver(self) -> list[Note]:
        """Oldest first, stopping at the first failure so that the order holds."""
        if not self.webhook:
            return []
        url, notes = webhook_url(self.webhook), list[Note]()
        try:
            if self.state:
                for document in reversed(list(self.state.outbox.newest_first(notes))):
                    post(url, document["message"], self.webhook_format)
                    self.state.outbox.path(document["id"]).unlink()
            for message in self._unstored:
                post(url, message, self.webhook_format)
        except DeliveryError as error:
            again = "" if self._unstored else " It will be tried again at the next run."
            notes.append(Note("warning", f"The webhook was not delivered ({error}).{again}"))
        return notes

    def _write_metrics(self, plan: Plan | None) -> None:
        if self.metrics_file is None:
            return
        from netsensor.cron.metrics import recorded_success, write_metrics

        if plan and plan.is_good:
            last_success = plan.created_at.timestamp()
        else:
            last_success = recorded_success(self.metrics_file) or self._saved_success()
        write_metrics(self.metrics_file, plan, self.failed_devices, last_success)

    def _saved_success(self) -> float:
        try:
            good = last_good_plan(self.state) if self.state else None
        except StoreError:
            return 0
        return good.created_at.timestamp() if good else 0
