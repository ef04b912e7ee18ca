# Only fetchers call models.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: longline-local-model
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: longline, app.kubernetes.io/component: fetcher }
  policyTypes: [Egress]
  egress:
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: models }
      # Those of vLLM and Ollama.
      ports:
        - { protocol: TCP, port: 8000 }
        - { protocol: TCP, port: 11434 }
