# Two replicas behind one service. Push the image to a registry of yours and name it below. Then:
#
#   matchprobed init credentials --tls-names matchprobe
#   kubectl create secret generic matchprobe-credentials --from-file credentials/server.crt \
#     --from-file credentials/server.key --from-file credentials/tokens
#   kubectl create secret generic matchprobe-database --from-literal "password=$(openssl rand -hex 24)"
#   kubectl apply -f deploy/kubernetes/
apiVersion: apps/v1
kind: Deployment
metadata:
  name: matchprobed
spec:
  replicas: 2
  selector:
    matchLabels: {app: matchprobed}
  template:
    metadata:
      labels: {app: matchprobed}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9090"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: matchprobed}
      containers:
        - name: matchprobed
          image: matchprobe:0.1.0
          env:
            - {name: MATCHPROBE_LISTEN, value: "0.0.0.0:50051"}
            - {name: MATCHPROBE_HTTP, value: "0.0.0.0:8080"}
            - {name: MATCHPROBE_METRICS, value: "0.0.0.0:9090"}
            - {name: MATCHPROBE_DATABASE, value: "postgresql://matchprobe@database:5432/matchprobe"}
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: matchprobe-database, key: password}
            - {name: MATCHPROBE_CREDENTIALS, value: /etc/matchprobe}
            - {name: MATCHPROBE_LOG_FORMAT, value: json}
            - {name: MATCHPROBE_DRAIN_SECONDS, value: "10"}
            # For the readiness probe. Kubernetes' own gRPC probes do not speak TLS.
            - {name: MATCHPROBE_SERVER, value: "127.0.0.1:50051"}
            - {name: MATCHPROBE_CA, value: /etc/matchprobe/server.crt}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: https, containerPort: 8080}
            - {name: metrics, containerPort: 9090}
          readinessProbe:
            exec:
              command: [matchprobe, server, health, --retry-for, "0"]
            periodSeconds: 5
            timeoutSeconds: 5
          # A restart would not bring the database back, so this does not ask about health.
          livenessProbe:
            httpGet: {path: /metrics, port: metrics}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: credentials, mountPath: /etc/matchprobe, readOnly: true}
      volumes:
        - name: credentials
          secret: {secretName: matchprobe-credentials, defaultMode: 0440}
---
apiVersion: v1
kind: Service
metadata:
  name: matchprobe
spec:
  selector: {app: matchprobed}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: https, port: 8080, targetPort: https}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: matchprobed
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: matchprobed}
