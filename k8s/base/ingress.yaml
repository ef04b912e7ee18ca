apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: longline
  annotations:
    # Uploads and large batches.
    nginx.ingress.kubernetes.io/proxy-body-size: 64m
    # Event streams, WebSockets and slow scrapes.
    nginx.ingress.kubernetes.io/proxy-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "3600"
spec:
  ingressClassName: nginx
  tls:
    - hosts: [longline.example.com]
      secretName: longline-tls
  rules:
    - host: longline.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: longline-gateway
                port: { name: http }
