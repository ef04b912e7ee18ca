apiVersion: apps/v1
kind: Deployment
metadata:
  name: longline-fetcher
spec:
  selector:
    matchLabels: &pods
      app.kubernetes.io/name: longline
      app.kubernetes.io/component: fetcher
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
          args: [fetcher]
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { memory: 2Gi }
          ports:
            - { name: metrics, containerPort: 3002 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: longline-fetcher
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: longline
      app.kubernetes.io/component: fetcher
