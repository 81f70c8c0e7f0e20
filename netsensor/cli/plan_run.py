"""One run of `plan`, in an order that lets it be killed anywhere without losing news."""

import sys
from contextlib import ExitStack, redirect_stderr
from dataclasses import dataclass, field, replace
from io import StringIO

from netsensor.cli.console import show, tell, warn
from netsensor.cli.exit_codes import ExitCode
from netsensor.cli.groups import NetworkOptions, SolverOptions, WhatIfOptions
from netsensor.cli.plan_options import CronOptions, ResultOptions
from netsensor.collecting.snapshot import Snapshot
from netsensor.cron.monitor import Monitor
from netsensor.cron.news import news_in, series_of, since
from netsensor.notes import Note
from netsensor.planning.plan import Plan
from netsensor.policy.goal import format_cost, goal_from_flags
from netsensor.report import wording
from netsensor.report.news import News, mail_lead
from netsensor.report.render import format_for, render_plan
from netsensor.report.terminal import plan_view
from netsensor.store.plans import last_unattended_plan, previous_plan, prune_plans, save_plan
from netsensor.store.snapshots import prune_snapshots
from netsensor.store.state import State


@dataclass
class PlanRun:
    goal_flags: dict[str, object]
    result: ResultOptions
    network: NetworkOptions
    solver: SolverOptions
    method: str
    what_if: WhatIfOptions
    cron: CronOptions
    _aside: StringIO = field(default_factory=StringIO)  # what the poll printed, kept for after a mail's lead

    def run(self) -> Plan:
        cron = CronOptions() if self.what_if else self.cron
        monitor = Monitor(
            self.network.workspace, cron.metrics_file, cron.labels, cron.webhook, cron.webhook_format
        )
        with ExitStack() as lock:
            try:
                if not (self.network.topology or self.what_if):
                    workspace = self.network.open()
                    if workspace.has_network or self.network.snapshot:
                        monitor.state = state = State.of(workspace)
                        lock.enter_context(state.locked())
                        monitor.outbox.shelf = state.outbox
                plan = self._plan_and_tell(monitor)
            except (Exception, KeyboardInterrupt) as error:
                sys.stderr.write(self._aside.getvalue())
                warn(monitor.failed(error, ExitCode.of(error)))
                raise
            sys.stderr.write(self._aside.getvalue())
            warn(monitor.finished(plan))
        return plan

    def _plan_and_tell(self, monitor: Monitor) -> Plan:
        monitor.check()
        state, damaged = monitor.state, list[Note]()

        def obtain() -> Snapshot:
            try:
                with redirect_stderr(self._aside if self.cron.quiet else sys.stderr):
                    snapshot = self.network.obtain(store=state is not None)
            finally:
                if state:
                    prune_snapshots(state, self.cron.retain)  # also on the nights that fail
            monitor.failed_devices = len({*snapshot.failed, *snapshot.missing})
            return snapshot

        pipeline = replace(self.network.pipeline(self.what_if), obtain=obtain)
        asked = goal_from_flags(**self.goal_flags)
        unit = None if pipeline.goal(asked).minimises_flow else format_cost
        series = series_of(pipeline.workspace, asked, self.network.snapshot)
        previous = previous_plan(state, series, damaged) if state else None
        _ = pipeline.inputs  # the poll's progress bar must be gone before the search's starts
        with self.solver.searching(self.method, unit) as settings:
            plan = pipeline.plan(
                asked, settings, previous if previous and previous.series == series else None
            )
        unattended = self.cron.quiet or bool(monitor.webhook)
        if state and unattended:
            previous = last_unattended_plan(state, series) or previous
        plan_id = state.plans.next_id(plan.created_at) if state else None
        plan = replace(
            plan, id=plan_id, series=series, since_last=since(previous, plan), notes=(*plan.notes, *damaged)
        )

        # Tell first and save last: a run that dies between the two repeats its news, and never loses it.
        news = news_in(plan, previous) if unattended else None
        if news:
            monitor.announce(plan, news)
        self._print(plan, news)
        if state:
            save_plan(state, plan, unattended)
            prune_plans(state, self.cron.retain, plan)
        return plan

    def _print(self, plan: Plan, news: News | None) -> None:
        output, quiet = self.result.output, self.cron.quiet
        form = self.result.format or format_for(output) or "table"
        if output:
            show(render_plan(plan, form, self.result.table), output)
        if quiet and news is None:
            return
        as_table = quiet if output else form == "table"  # a cron mail shows the plan beside its file
        told = news.notes_told if quiet and news else frozenset()
        notes = tuple(note for note in plan.notes if note not in told)
        if quiet and news and as_table:
            show(mail_lead(news))
        elif quiet and news:
            tell(mail_lead(news).rstrip())
        warn(notes, beside_table=as_table)
        if as_table:
            show(plan_view(replace(plan, notes=notes)))
        elif output is None:
            show(render_plan(plan, form, self.result.table))
        if not as_table and (output or plan.obstacle):
            tell(wording.summary(plan) + (f" Wrote {output}." if output else ""))
