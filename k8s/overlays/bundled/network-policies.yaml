apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longline-to-stores
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: longline }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: longline-postgres }
      ports: [{ protocol: TCP, port: 5432 }]
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: longline-redis }
      ports: [{ protocol: TCP, port: 6379 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longline-postgres
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: longline-postgres }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: longline }
      ports: [{ protocol: TCP, port: 5432 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longline-redis
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: longline-redis }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: longline }
      ports: [{ protocol: TCP, port: 6379 }]
