apiVersion: 1
providers:
  - name: forthbay
    type: file
    options:
      path: /etc/grafana/dashboards
