# promtool test rules rules_test.yml
# Each alert has a series that fires it, and one that must not.
rule_files: [rules.yml]
evaluation_interval: 1m

tests:
  - name: records
    interval: 1m
    input_series:
      - {series: 'forthbay_machine_cycles_total{machine="a",type="cpm"}', values: 0+480000000x10}
      - {series: 'forthbay_machine_state{machine="a",state="running"}', values: 1x10}
      - {series: 'forthbay_machine_state{machine="b",state="running"}', values: 1x10}
      - {series: 'forthbay_machine_state{machine="b",state="paused"}', values: 0x10}
      - {series: 'forthbay_sessions_active{machine="a",transport="ssh"}', values: 2x10}
      - {series: 'forthbay_sessions_active{machine="b",transport="ssh"}', values: 3x10}
      - {series: 'forthbay_save_duration_seconds_bucket{le="1"}', values: 0+60x10}
      - {series: 'forthbay_save_duration_seconds_bucket{le="+Inf"}', values: 0+60x10}
    promql_expr_test:
      - expr: round(machine:forthbay_emulated_mhz:rate5m)
        eval_time: 10m
        exp_samples:
          - {labels: '{machine="a",type="cpm"}', value: 8}
      - expr: state:forthbay_machines:sum
        eval_time: 10m
        exp_samples:
          - {labels: 'state:forthbay_machines:sum{state="running"}', value: 2}
          - {labels: 'state:forthbay_machines:sum{state="paused"}', value: 0}
      - expr: transport:forthbay_sessions_active:sum
        eval_time: 10m
        exp_samples:
          - {labels: 'transport:forthbay_sessions_active:sum{transport="ssh"}', value: 5}
      - expr: instance:forthbay_save_duration_seconds:p99_5m
        eval_time: 10m
        exp_samples:
          - {labels: "instance:forthbay_save_duration_seconds:p99_5m", value: 0.99}

  - name: a restart is not an outage
    interval: 1m
    input_series:
      - {series: 'up{job="forthbay",instance="dead"}', values: 1 0x9}
      - {series: 'up{job="forthbay",instance="restarted"}', values: 1x4 0 1x4}
      - {series: 'up{job="other",instance="other"}', values: 0x10}
    alert_rule_test:
      - alertname: ForthbayDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: forthbay, instance: dead}
            exp_annotations: {summary: "dead is down, or refuses Prometheus's token or host name."}
      - {alertname: ForthbayMissing, eval_time: 10m, exp_alerts: []}

  - name: no target
    interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: 1x10}
    alert_rule_test:
      - alertname: ForthbayMissing
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical, job: forthbay}
            exp_annotations: {summary: Prometheus has no target in the job forthbay.}

  - name: saves
    interval: 1m
    input_series:
      - {series: 'forthbay_save_failures_total{instance="full"}', values: 0+120x20}
      - {series: 'forthbay_save_failures_total{instance="once"}', values: 0x3 1x16}
      - {series: 'forthbay_damaged_files_total{instance="damaged"}', values: 1x20}
      - {series: 'forthbay_damaged_files_total{instance="whole"}', values: 0x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="slow",le="0.512"}', values: 0+50x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="slow",le="1.024"}', values: 0+60x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="slow",le="+Inf"}', values: 0+60x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="quick",le="0.008"}', values: 0+60x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="quick",le="+Inf"}', values: 0+60x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="idle",le="0.008"}', values: 5x20}
      - {series: 'forthbay_save_duration_seconds_bucket{instance="idle",le="+Inf"}', values: 5x20}
    alert_rule_test:
      - alertname: ForthbaySavesFailing
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, instance: full}
            exp_annotations: {summary: full cannot save machines. Free its disk before any restart.}
      - alertname: ForthbayDamagedState
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: warning, instance: damaged}
            exp_annotations: {summary: damaged set damaged state files aside. Its log names them.}
      - {alertname: ForthbaySavesSlow, eval_time: 5m, exp_alerts: []}
      - alertname: ForthbaySavesSlow
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: slow}
            exp_annotations: {summary: "Saves on slow are slow, so a crash may lose more than a second."}

  - name: unsaved changes and unreadable machines
    interval: 1m
    input_series:
      - {series: 'forthbay_oldest_unsaved_change_age_seconds{instance="hung"}', values: 0+60x10}
      - {series: 'forthbay_oldest_unsaved_change_age_seconds{instance="busy"}', values: 0.5x10}
      - {series: 'forthbay_machine_state{instance="host",machine="a",state="unreadable"}', values: 1x10}
      - {series: 'forthbay_machine_state{instance="host",machine="b",state="unreadable"}', values: 0x10}
    alert_rule_test:
      - alertname: ForthbayUnsavedChanges
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, instance: hung}
            exp_annotations: {summary: hung has changes that are not on disk. Check its disk before any restart.}
      - alertname: ForthbayMachineUnreadable
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning, instance: host, machine: a, state: unreadable}
            exp_annotations: {summary: host cannot read the machine a. Its log says why.}

  - name: a reload that was mended is left alone
    interval: 1m
    input_series:
      - {series: 'forthbay_config_last_reload_successful{instance="left"}', values: 1 0x9}
      - {series: 'forthbay_config_last_reload_successful{instance="mended"}', values: 1 0x2 1x6}
    alert_rule_test:
      - alertname: ForthbayReloadFailed
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, instance: left}
            exp_annotations: {summary: "left refused its new configuration, and runs on the old one."}

  - name: logins
    interval: 1m
    input_series:
      - {series: 'forthbay_auth_failures_total{instance="host",transport="ssh"}', values: 0+60x20}
      - {series: 'forthbay_auth_failures_total{instance="host",transport="web"}', values: 0+5x20}
    alert_rule_test:
      - alertname: ForthbayLoginsRefused
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: host, transport: ssh}
            exp_annotations: {summary: host refuses over 30 ssh logins a minute.}

  - name: a machine that was mended is left alone
    interval: 1m
    input_series:
      - {series: 'forthbay_machine_state{instance="host",machine="left",state="wrecked"}', values: 1x20}
      - {series: 'forthbay_machine_state{instance="host",machine="mended",state="wrecked"}', values: 1x10 0x9}
      - {series: 'forthbay_machine_state{instance="host",machine="fine",state="waiting"}', values: 1x20}
    alert_rule_test:
      - alertname: ForthbayMachineWrecked
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: info, instance: host, machine: left, state: wrecked}
            exp_annotations: {summary: "left on host is wrecked, and needs a break, undo or reset."}
