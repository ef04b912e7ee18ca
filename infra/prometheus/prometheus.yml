# For Docker Compose, whose DNS gives an address for each replica of a service.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: longline-gateway
    dns_sd_configs:
      - { names: [gateway], type: A, port: 9464, refresh_interval: 10s }
  - job_name: longline-fetcher
    dns_sd_configs:
      - { names: [fetcher], type: A, port: 3002, refresh_interval: 10s }
  - job_name: longline-renderer
    dns_sd_configs:
      - { names: [renderer], type: A, port: 3002, refresh_interval: 10s }
  - job_name: longline-courier
    dns_sd_configs:
      - { names: [courier], type: A, port: 3002, refresh_interval: 10s }
