# Uses a SearXNG that you run in the namespace searxng. If it is elsewhere, change the URL and the policy.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [network-policy.yaml]

configMapGenerator:
  - name: longline
    behavior: merge
    literals:
      - LONGLINE_SEARXNG_URL=http://searxng.searxng.svc.cluster.local:8080
