# A turn is one request. One that a domain's bucket holds back is not runnable: more workers would not make it go sooner.
# Every courier reports the whole cluster's figure, hence max. The threshold is turns for each replica.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: longline-fetcher
spec:
  scaleTargetRef: { name: longline-fetcher }
  minReplicaCount: 1
  maxReplicaCount: 8
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(longline_runnable_turns{engine="http",namespace="longline"})
        threshold: "200"
        # With no figure, keep the replicas as they are.
        ignoreNullValues: "false"
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: longline-renderer
spec:
  scaleTargetRef: { name: longline-renderer }
  minReplicaCount: 1
  maxReplicaCount: 4
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus-operated.monitoring.svc:9090
        query: max(longline_runnable_turns{engine="browser",namespace="longline"})
        threshold: "8"
        # With no figure, keep the replicas as they are.
        ignoreNullValues: "false"
