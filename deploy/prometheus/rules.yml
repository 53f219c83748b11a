# docs/monitoring.md describes these rules, and rules_test.yml tests them.
groups:
  - name: forthbay-records
    rules:
      - record: machine:forthbay_emulated_mhz:rate5m
        expr: rate(forthbay_machine_cycles_total[5m]) / 1e6
      - record: state:forthbay_machines:sum
        expr: sum without (machine) (forthbay_machine_state)
      - record: transport:forthbay_sessions_active:sum
        expr: sum without (machine) (forthbay_sessions_active)
      - record: instance:forthbay_save_duration_seconds:p99_5m
        expr: histogram_quantile(0.99, rate(forthbay_save_duration_seconds_bucket[5m]))

  - name: forthbay-alerts
    rules:
      - alert: ForthbayDown
        expr: up{job="forthbay"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is down, or refuses Prometheus's token or host name."

      - alert: ForthbayMissing
        expr: absent(up{job="forthbay"})
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Prometheus has no target in the job forthbay.

      - alert: ForthbaySavesFailing
        expr: increase(forthbay_save_failures_total[2m]) > 0
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot save machines. Free its disk before any restart."

      # A disk that hangs fails no save, so only this alert notices it.
      - alert: ForthbayUnsavedChanges
        expr: forthbay_oldest_unsaved_change_age_seconds > 30
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has changes that are not on disk. Check its disk before any restart."

      - alert: ForthbayMachineUnreadable
        expr: forthbay_machine_state{state="unreadable"} == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot read the machine {{ $labels.machine }}. Its log says why."

      # Damage is mostly found at the start, before the first scrape, where increase() misses it.
      - alert: ForthbayDamagedState
        expr: forthbay_damaged_files_total > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} set damaged state files aside. Its log names them."

      - alert: ForthbayReloadFailed
        expr: forthbay_config_last_reload_successful == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refused its new configuration, and runs on the old one."

      - alert: ForthbaySavesSlow
        expr: instance:forthbay_save_duration_seconds:p99_5m > 0.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Saves on {{ $labels.instance }} are slow, so a crash may lose more than a second."

      - alert: ForthbayLoginsRefused
        expr: rate(forthbay_auth_failures_total[5m]) > 0.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refuses over 30 {{ $labels.transport }} logins a minute."

      - alert: ForthbayMachineWrecked
        expr: forthbay_machine_state{state="wrecked"} == 1
        for: 15m
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.machine }} on {{ $labels.instance }} is wrecked, and needs a break, undo or reset."
