apiVersion: v1
kind: Service
metadata:
  name: longline-metrics
  labels: { app.kubernetes.io/name: longline, app.kubernetes.io/component: metrics }
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: longline }
  ports:
    - { name: metrics, port: 9464, targetPort: metrics }
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: longline
  labels: { app.kubernetes.io/name: longline }
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: longline, app.kubernetes.io/component: metrics }
  endpoints:
    - port: metrics
      interval: 15s
      # The same job names as under Compose, such as longline-fetcher.
      relabelings:
        - action: replace
          sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_component]
          targetLabel: job
          replacement: longline-$1
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longline-metrics
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: longline }
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports:
        - { protocol: TCP, port: 3002 }
        - { protocol: TCP, port: 9464 }
