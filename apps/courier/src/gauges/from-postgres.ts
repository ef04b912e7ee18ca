import type { JobKind } from "@longline/core";
import type { GaugeSpec, Runtime } from "@longline/pipeline";

const KINDS: JobKind[] = ["scrape", "batch", "crawl", "map", "search", "extract", "check", "ask"];

export async function readPostgres({ store }: Runtime<"overview">) {
  return {
    backlog: await store.overview.readBacklog(),
    outbox: await store.overview.readOutboxBacklog(),
    destinations: await store.overview.readDestinationBacklog(),
  };
}

type Reading = Awaited<ReturnType<typeof readPostgres>>;

const byKind = (
  name: string,
  help: string,
  field: "jobs" | "pausedJobs" | "openPages" | "oldestSeconds",
): GaugeSpec<Reading> => ({
  name,
  help,
  labelNames: ["kind"],
  samples: ({ backlog }) => KINDS.map((kind) => [{ kind }, backlog.find((row) => row.kind === kind)?.[field] ?? 0]),
});

export const POSTGRES_GAUGES: GaugeSpec<Reading>[] = [
  byKind("longline_open_jobs", "Jobs that have not ended, and are not paused.", "jobs"),
  byKind("longline_paused_jobs", "Jobs that their callers have paused.", "pausedJobs"),
  byKind("longline_open_pages", "Pages that are admitted and not settled.", "openPages"),
  byKind(
    "longline_oldest_job_age_seconds",
    "Age of the oldest job that has not ended, and is not paused.",
    "oldestSeconds",
  ),
  {
    name: "longline_webhook_pending_events",
    help: "Webhook events that wait to be delivered, counted up to 100,000.",
    samples: ({ outbox }) => outbox.pending,
  },
  {
    name: "longline_webhook_oldest_pending_age_seconds",
    help: "Age of the oldest of those events.",
    samples: ({ outbox }) => outbox.oldestSeconds,
  },
  {
    name: "longline_webhook_lag_seconds",
    help: "How long the most overdue event has been due, among receivers that are not failing.",
    samples: ({ outbox }) => outbox.lagSeconds,
  },
  {
    name: "longline_open_destinations",
    help: "Jobs whose destination has no manifest yet.",
    labelNames: ["status"],
    samples: ({ destinations }) => [
      [{ status: "writing" }, destinations.writing],
      [{ status: "failing" }, destinations.failing],
    ],
  },
  {
    name: "longline_destination_failing_seconds",
    help: "How long the destination that has been failing longest has done so.",
    samples: ({ destinations }) => destinations.failingSeconds,
  },
];
