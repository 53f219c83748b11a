# Independent daemons, each with a volume of its own; see docs/several-hosts.md.
# The pods wait for the admin's public keys:
#   kubectl create configmap forthbay-keys --from-file=admin.pub=$HOME/.ssh/id_ed25519.pub

# A Secret, because tokens go in this file.
apiVersion: v1
kind: Secret
metadata:
  name: forthbay-config
stringData:
  forthbay.toml: |
    # The image sets the state folder and the SSH and HTTP addresses.
    telnet = "off"
    http_hosts = ["forthbay-0.forthbay", "forthbay-1.forthbay"]

    # Every pod reads this file, so it names no machine: `ctl create` makes one on one pod.
    [machines]

    [users.admin]
    authorized_keys = "admin.pub"
    roles = { "*" = "admin" }

    # For podmonitor.yaml. Make a token with `openssl rand -hex 16`.
    #[users.prometheus]
    #token = "TOKEN"
    #roles = { "*" = "view" }
---
# Headless: a machine lives on one pod, so clients must not be spread over them.
apiVersion: v1
kind: Service
metadata:
  name: forthbay
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: forthbay
  ports:
    - {name: ssh, port: 2222, targetPort: ssh}
    - {name: http, port: 2280, targetPort: http}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: forthbay
spec:
  serviceName: forthbay
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: forthbay
  template:
    metadata:
      labels:
        app.kubernetes.io/name: forthbay
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false # they would be named FORTHBAY_*, as the daemon's own variables are
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: forthbay
      containers:
        - name: forthbay
          image: registry.example.org/forthbay:latest # build deploy/Dockerfile, and name it here
          env:
            # Makes Go collect garbage before the memory limit below is reached.
            - {name: GOMEMLIMIT, value: 1600MiB}
          ports:
            - {name: ssh, containerPort: 2222}
            - {name: http, containerPort: 2280}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          # There is no liveness probe: a restart on a full disk would lose what is not saved yet.
          # There is no CPU limit: throttling would stall the consoles along with the busy machines.
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: state, mountPath: /var/lib/forthbay}
            - {name: config, mountPath: /etc/forthbay, readOnly: true}
      volumes:
        - name: config
          projected:
            sources:
              - secret: {name: forthbay-config}
              - configMap: {name: forthbay-keys}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
