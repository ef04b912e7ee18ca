apiVersion: apps/v1
kind: Deployment
metadata:
  name: longline-courier
spec:
  replicas: 2
  selector:
    matchLabels: &pods
      app.kubernetes.io/name: longline
      app.kubernetes.io/component: courier
  template:
    metadata:
      labels: *pods
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: *pods }
      containers:
        - name: longline
          image: longline
          args: [courier]
          resources:
            # Making a destination's part takes a few hundred MiB, and more for very large pages.
            requests: { cpu: 100m, memory: 512Mi }
            limits: { memory: 2Gi }
          ports:
            - { name: metrics, containerPort: 3002 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: longline-courier
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: longline
      app.kubernetes.io/component: courier
