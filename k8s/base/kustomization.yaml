apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - gateway.yaml
  - fetcher.yaml
  - renderer.yaml
  - courier.yaml
  - ingress.yaml
  - network-policies.yaml

labels:
  - pairs:
      app.kubernetes.io/name: longline
    includeSelectors: false
    includeTemplates: true

patches:
  - path: every-role.yaml
    target:
      kind: Deployment

configMapGenerator:
  - name: longline
    literals:
      # Keep every terminationGracePeriodSeconds above this, and the gateway's above this and its preStop.
      - LONGLINE_SHUTDOWN_SECONDS=45
