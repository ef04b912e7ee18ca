# For a model server that you run in the namespace models. A hosted model needs no component.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources: [network-policy.yaml]
