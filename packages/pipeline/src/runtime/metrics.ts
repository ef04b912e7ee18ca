import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

export type Metrics = ReturnType<typeof createMetrics>;

/** Labels come from small fixed sets: never a domain, a job or a team. */
export function createMetrics() {
  const registry = new Registry();
  const registers = [registry];
  // The default resolution wakes an idle process a hundred times a second.
  collectDefaultMetrics({ register: registry, prefix: "longline_", eventLoopMonitoringPrecision: 250 });

  const metrics = {
    registry,
    jobs: new Counter({ name: "longline_jobs_total", help: "Jobs accepted.", labelNames: ["kind"], registers }),
    pages: new Counter({
      name: "longline_pages_total",
      help: "Page outcomes committed.",
      labelNames: ["engine", "outcome"],
      registers,
    }),
    bytes: new Counter({
      name: "longline_fetched_bytes_total",
      help: "Bytes of pages loaded, after decompression, by what became of the attempt.",
      labelNames: ["engine", "outcome"],
      registers,
    }),
    stages: new Histogram({
      name: "longline_stage_duration_seconds",
      help: "Time to load a page, to convert it, and to commit a group of pages.",
      labelNames: ["stage"],
      buckets: [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60],
      registers,
    }),
    cacheLookups: new Counter({
      name: "longline_cache_lookups_total",
      help: "Pages asked of the cache: hit, revalidated or miss.",
      labelNames: ["result"],
      registers,
    }),
    samples: new Counter({
      name: "longline_browser_samples_total",
      help: "Pages that were rendered to be compared with their plain answer, by what that gained: text, links, none or failed.",
      labelNames: ["gain"],
      registers,
    }),
    bucketWaits: new Counter({
      name: "longline_bucket_waits_total",
      help: "Requests put off by a rate, concurrency or pause.",
      registers,
    }),
    circuitsOpened: new Counter({
      name: "longline_circuits_opened_total",
      help: "Times that a domain's circuit opened.",
      registers,
    }),
    proxyFailures: new Counter({
      name: "longline_proxy_failures_total",
      help: "Attempts that failed because of their proxy.",
      labelNames: ["pool"],
      registers,
    }),
    browserMemoryKills: new Counter({
      name: "longline_browser_memory_kills_total",
      help: "Pages whose tab was killed to free memory: refused for their own size, or evicted and tried again.",
      labelNames: ["outcome"],
      registers,
    }),
    browsersRetired: new Counter({
      name: "longline_browsers_retired_total",
      help: "Browsers that were retired.",
      labelNames: ["reason"],
      registers,
    }),
    webhookAttempts: new Counter({
      name: "longline_webhook_attempts_total",
      help: "Attempts to deliver a webhook event.",
      labelNames: ["outcome"],
      registers,
    }),
    destinationRows: new Counter({
      name: "longline_destination_rows_total",
      help: "Rows written to destinations.",
      registers,
    }),
    destinationBytes: new Counter({
      name: "longline_destination_bytes_total",
      help: "Bytes written to destinations.",
      registers,
    }),
    destinationFailures: new Counter({
      name: "longline_destination_failures_total",
      help: "Failed attempts to write to a destination.",
      registers,
    }),
    modelRequests: new Counter({
      name: "longline_llm_requests_total",
      help: "Requests to a model's provider, by ok or the error's code.",
      labelNames: ["outcome"],
      registers,
    }),
    modelTokens: new Counter({
      name: "longline_llm_tokens_total",
      help: "Tokens that providers reported or Longline estimated, for the server's model and for callers' own.",
      labelNames: ["direction", "model"],
      registers,
    }),
    modelCallsOverBudget: new Counter({
      name: "longline_llm_over_budget_total",
      help: "Model calls of running jobs that were not made, as the team's budget of tokens was spent.",
      registers,
    }),
    searches: new Counter({
      name: "longline_searches_total",
      help: "Queries put to the search provider.",
      labelNames: ["outcome"],
      registers,
    }),
    checks: new Counter({
      name: "longline_monitor_checks_total",
      help: "Monitors' checks that ran to an end.",
      labelNames: ["status"],
      registers,
    }),
    runningPages: new Gauge({
      name: "longline_turns_running",
      help: "Pages being loaded or converted.",
      labelNames: ["tier"],
      registers,
    }),
  };
  // Start these rare counters at 0, because Prometheus shows no increase for a series that it first sees at 1.
  for (const outcome of ["ok", "failed"]) metrics.searches.inc({ outcome }, 0);
  for (const status of ["completed", "partial", "failed", "skipped_no_credits"]) metrics.checks.inc({ status }, 0);
  for (const direction of ["input", "output"]) metrics.modelTokens.inc({ direction, model: "server" }, 0);
  for (const gain of ["text", "links", "none", "failed"]) metrics.samples.inc({ gain }, 0);
  metrics.modelRequests.inc({ outcome: "ok" }, 0);
  return metrics;
}
