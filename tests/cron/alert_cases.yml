# For `promtool test rules`. Each alert fires for workspace a alone, and only when it should.
rule_files: [alerts.yml]
evaluation_interval: 1h
tests:
  - interval: 1h
    input_series:
      - {series: 'netsensor_last_run_timestamp_seconds{workspace="a"}', values: 0 0 stale}
    alert_rule_test:
      - {alertname: NetsensorMetricsAbsent, eval_time: 1h}
      - alertname: NetsensorMetricsAbsent
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "No netsensor run reports its metrics."
              description: "Check --metrics-file and the node exporter's textfile folder."
  - interval: 1h
    input_series:
      - {series: 'netsensor_last_run_timestamp_seconds{workspace="a"}', values: 0x30}
      - {series: 'netsensor_last_run_timestamp_seconds{workspace="b"}', values: 0+3600x30}
    alert_rule_test:
      - {alertname: NetsensorNotRunning, eval_time: 25h}
      - alertname: NetsensorNotRunning
        eval_time: 27h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "netsensor has not run for 1d 3h 0m 0s."
              description: "Its silence says nothing about the network. Check the cron job or the timer."
  - interval: 1h
    input_series:
      - {series: 'netsensor_run_success{workspace="a"}', values: 1 0}
      - {series: 'netsensor_run_success{workspace="b"}', values: 1 1}
    alert_rule_test:
      - {alertname: NetsensorRunFailed, eval_time: 0h}
      - alertname: NetsensorRunFailed
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "The last run failed, lacked part of the network, or could not meet its goal."
              description: "Its mail, post or journal entry says which."
  - interval: 1h
    input_series:
      - {series: 'netsensor_last_success_timestamp_seconds{workspace="a"}', values: 0x80}
      - {series: 'netsensor_last_success_timestamp_seconds{workspace="b"}', values: 0+3600x80}
    alert_rule_test:
      - {alertname: NetsensorNoRecentSuccess, eval_time: 73h}
      - alertname: NetsensorNoRecentSuccess
        eval_time: 75h
        exp_alerts:
          - exp_labels: {severity: critical, workspace: a}
            exp_annotations:
              summary: "No run has succeeded in three days."
              description: "Run `netsensor plan` by hand to see why."
  - interval: 1h
    input_series:
      - {series: 'netsensor_attack_bytes_per_second{workspace="a",target="dc"}', values: 5e9 1e10}
      - {series: 'netsensor_attack_limit_bytes_per_second{workspace="a",target="dc"}', values: 5e9 5e9}
    alert_rule_test:
      - {alertname: NetsensorAttackAboveLimit, eval_time: 0h}
      - alertname: NetsensorAttackAboveLimit
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: critical, workspace: a, target: dc}
            exp_annotations:
              summary: "80Gbit/s can reach dc, more than the goal allows."
              description: "`netsensor report` shows the changes that would meet the goal."
  - interval: 1h
    input_series:
      - {series: 'netsensor_quality_today_ratio{workspace="a"}', values: 0.99 0.83x30}
      - {series: 'netsensor_quality_today_ratio{workspace="b"}', values: 0.99 0.985x30}
    alert_rule_test:
      - {alertname: NetsensorQualityFell, eval_time: 28h}
      - alertname: NetsensorQualityFell
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "Quality fell by 16% within a day."
              description: "`netsensor diff` shows what changed."
  - interval: 1h
    input_series:
      - {series: 'netsensor_overrun_boxes{workspace="a"}', values: 0 2}
      - {series: 'netsensor_overrun_boxes{workspace="b"}', values: 0 0}
    alert_rule_test:
      - {alertname: NetsensorBoxCanBeOverrun, eval_time: 0h}
      - alertname: NetsensorBoxCanBeOverrun
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "Boxes that more can reach than they are rated for: 2."
              description: "`netsensor audit` names them, and says what gets through if they fail open."
  - interval: 1h
    input_series:
      - {series: 'netsensor_ports_that_matter{workspace="a"}', values: 0 2}
      - {series: 'netsensor_ports_that_matter{workspace="b"}', values: 0 0}
    alert_rule_test:
      - {alertname: NetsensorUnexplainedPorts, eval_time: 0h}
      - alertname: NetsensorUnexplainedPorts
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "Unexplained ports through which more could reach a target: 2."
              description: "`netsensor ports --suggest` helps to settle them."
  - interval: 1h
    input_series:
      - {series: 'netsensor_failed_devices{workspace="a"}', values: 0 2}
      - {series: 'netsensor_failed_devices{workspace="b"}', values: 0 0}
    alert_rule_test:
      - {alertname: NetsensorDevicesSilent, eval_time: 0h}
      - alertname: NetsensorDevicesSilent
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "Devices that gave no answer: 2."
              description: "`netsensor collect` names them, with the likely cause."
  - interval: 1h
    input_series:
      - {series: 'netsensor_held_links{workspace="a"}', values: 0 2}
      - {series: 'netsensor_held_links{workspace="b"}', values: 0 0}
    alert_rule_test:
      - {alertname: NetsensorLinksHeld, eval_time: 0h}
      - alertname: NetsensorLinksHeld
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: info, workspace: a}
            exp_annotations:
              summary: "Links that are no longer seen, and still count: 2."
              description: "`netsensor plan --offline` names them."
  - interval: 1h
    input_series:
      - {series: 'netsensor_pending_changes{workspace="a"}', values: 2x170}
      - {series: 'netsensor_pending_changes{workspace="b"}', values: 2x100 0x70}
    alert_rule_test:
      - {alertname: NetsensorChangesPending, eval_time: 167h}
      - alertname: NetsensorChangesPending
        eval_time: 169h
        exp_alerts:
          - exp_labels: {severity: info, workspace: a}
            exp_annotations:
              summary: "Changes have been advised for a week: 2."
              description: "Carry them out and run `netsensor record`, or change the goal."
  - interval: 1h
    input_series:
      - {series: 'netsensor_undelivered_posts{workspace="a"}', values: 0 2}
      - {series: 'netsensor_undelivered_posts{workspace="b"}', values: 0 0}
    alert_rule_test:
      - {alertname: NetsensorPostsUndelivered, eval_time: 0h}
      - alertname: NetsensorPostsUndelivered
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, workspace: a}
            exp_annotations:
              summary: "Posts that the webhook has not taken: 2."
              description: "The run's mail or journal entry has their news, and the receiver's answer."
