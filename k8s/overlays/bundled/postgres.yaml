# One server, with no replica and no backup.
apiVersion: v1
kind: Service
metadata:
  name: longline-postgres
spec:
  selector: { app.kubernetes.io/name: longline-postgres }
  ports: [{ name: postgres, port: 5432 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: longline-postgres
spec:
  serviceName: longline-postgres
  selector:
    matchLabels: { app.kubernetes.io/name: longline-postgres }
  template:
    metadata:
      labels: { app.kubernetes.io/name: longline-postgres }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          ports: [{ name: postgres, containerPort: 5432 }]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          image: postgres:18-bookworm
          args: [postgres, -c, max_connections=300, -c, shared_buffers=512MB]
          env:
            - { name: POSTGRES_USER, value: longline }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: longline, key: POSTGRES_PASSWORD }
          readinessProbe:
            exec: { command: [pg_isready, -h, 127.0.0.1, -U, longline] }
            periodSeconds: 5
            timeoutSeconds: 4
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 4Gi }
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql }
            - { name: socket, mountPath: /var/run/postgresql }
            - { name: tmp, mountPath: /tmp }
            - { name: shm, mountPath: /dev/shm }
      terminationGracePeriodSeconds: 60
      volumes:
        - { name: socket, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
        - { name: shm, emptyDir: { medium: Memory, sizeLimit: 256Mi } }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 50Gi }
