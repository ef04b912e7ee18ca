apiVersion: apps/v1
kind: Deployment
metadata:
  name: longline-gateway
spec:
  selector:
    matchLabels: &pods
      app.kubernetes.io/name: longline
      app.kubernetes.io/component: gateway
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
          args: [gateway]
          resources:
            requests: { cpu: 500m, memory: 256Mi }
            limits: { memory: 1Gi }
          env:
            - { name: LONGLINE_METRICS_PORT, value: "9464" }
          ports:
            - { name: http, containerPort: 3002 }
            - { name: metrics, containerPort: 9464 }
          # The Ingress must hear that the pod is going before the pod stops listening.
          lifecycle:
            preStop:
              exec: { command: [sleep, "10"] }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: longline-gateway
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: longline
      app.kubernetes.io/component: gateway
---
apiVersion: v1
kind: Service
metadata:
  name: longline-gateway
spec:
  selector:
    app.kubernetes.io/name: longline
    app.kubernetes.io/component: gateway
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: longline-gateway
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: longline-gateway }
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 80 }
