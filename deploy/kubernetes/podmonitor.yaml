# For clusters with the Prometheus Operator. Add the user prometheus in forthbay.yaml, then:
#   kubectl create secret generic forthbay-metrics --from-literal=token=TOKEN
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: forthbay
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      app.kubernetes.io/name: forthbay
  podMetricsEndpoints:
    - port: http
      path: /metrics
      authorization:
        credentials: {name: forthbay-metrics, key: token}
