# Gateways search for callers, and fetchers for queued work.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longline-search
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: longline }
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [gateway, fetcher] }
  policyTypes: [Egress]
  egress:
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: searxng }
      ports: [{ protocol: TCP, port: 8080 }]
