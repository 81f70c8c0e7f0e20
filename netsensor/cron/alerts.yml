# Prometheus alert rules for the gauges of `netsensor plan --metrics-file`, for one run a day.
# Every label of a series is kept, so workspaces told apart by --metrics-label alert apart.
groups:
  - name: netsensor
    rules:
      - alert: NetsensorMetricsAbsent
        expr: absent(netsensor_last_run_timestamp_seconds)
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: No netsensor run reports its metrics.
          description: Check --metrics-file and the node exporter's textfile folder.

      - alert: NetsensorNotRunning
        expr: time() - netsensor_last_run_timestamp_seconds > 26 * 3600
        labels: {severity: warning}
        annotations:
          summary: netsensor has not run for {{ $value | humanizeDuration }}.
          description: Its silence says nothing about the network. Check the cron job or the timer.

      - alert: NetsensorRunFailed
        expr: netsensor_run_success == 0
        labels: {severity: warning}
        annotations:
          summary: The last run failed, lacked part of the network, or could not meet its goal.
          description: Its mail, post or journal entry says which.

      - alert: NetsensorNoRecentSuccess
        expr: time() - netsensor_last_success_timestamp_seconds > 74 * 3600
        labels: {severity: critical}
        annotations:
          summary: No run has succeeded in three days.
          description: Run `netsensor plan` by hand to see why.

      - alert: NetsensorAttackAboveLimit
        expr: 8 * netsensor_attack_bytes_per_second > 8 * netsensor_attack_limit_bytes_per_second
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanize }}bit/s can reach {{ $labels.target }}, more than the goal allows."
          description: "`netsensor report` shows the changes that would meet the goal."

      - alert: NetsensorQualityFell
        expr: max_over_time(netsensor_quality_today_ratio[26h]) - netsensor_quality_today_ratio > 0.01
        labels: {severity: warning}
        annotations:
          summary: Quality fell by {{ $value | humanizePercentage }} within a day.
          description: "`netsensor diff` shows what changed."

      - alert: NetsensorBoxCanBeOverrun
        expr: netsensor_overrun_boxes > 0
        labels: {severity: warning}
        annotations:
          summary: "Boxes that more can reach than they are rated for: {{ $value }}."
          description: "`netsensor audit` names them, and says what gets through if they fail open."

      - alert: NetsensorUnexplainedPorts
        expr: netsensor_ports_that_matter > 0
        labels: {severity: warning}
        annotations:
          summary: "Unexplained ports through which more could reach a target: {{ $value }}."
          description: "`netsensor ports --suggest` helps to settle them."

      - alert: NetsensorDevicesSilent
        expr: netsensor_failed_devices > 0
        labels: {severity: warning}
        annotations:
          summary: "Devices that gave no answer: {{ $value }}."
          description: "`netsensor collect` names them, with the likely cause."

      - alert: NetsensorLinksHeld
        expr: netsensor_held_links > 0
        labels: {severity: info}
        annotations:
          summary: "Links that are no longer seen, and still count: {{ $value }}."
          description: "`netsensor plan --offline` names them."

      - alert: NetsensorChangesPending
        expr: netsensor_pending_changes > 0
        for: 7d
        labels: {severity: info}
        annotations:
          summary: "Changes have been advised for a week: {{ $value }}."
          description: Carry them out and run `netsensor record`, or change the goal.

      - alert: NetsensorPostsUndelivered
        expr: netsensor_undelivered_posts > 0
        labels: {severity: warning}
        annotations:
          summary: "Posts that the webhook has not taken: {{ $value }}."
          description: The run's mail or journal entry has their news, and the receiver's answer.
