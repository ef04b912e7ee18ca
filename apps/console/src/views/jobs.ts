import { chart } from "../chart.ts";
import { type Child, h } from "../dom.ts";
import { duration, moment } from "../format.ts";
import { live } from "../live.ts";
import { aside, card, choices, empty, heading, pager, table } from "../parts.ts";
import type { Job, Throughput, ViewContext } from "../types.ts";
import { cancelButton, jobBadge, nameOf, progress, retryButton } from "./job-parts.ts";

const CHART_POLL_MS = 5_000;

const jobTable = (jobs: Job[]) =>
  table(jobs, (job) => job.id, [
    [
      "Job",
      (job) => [h("a", { href: `#/jobs/${job.id}` }, nameOf(job)), aside(`${job.mode} · ${moment(job.createdAt)}`)],
      "main",
    ],
    ["Status", jobBadge],
    ["Progress", progress],
    ["Duration", (job) => duration(job.durationMs), "figure"],
    ["Actions", (job) => [cancelButton(job), job.errors > 0 && retryButton(job)], "actions"],
  ]);

export function jobsView({ query, signal }: ViewContext): Child {
  const none = () =>
    query.has("show") || query.has("from")
      ? empty("No such jobs", "Choose All to see the others.")
      : empty(
          "No jobs yet",
          "Crawls and batches appear here as they start. ",
          h("a", { href: "#/playground" }, "Try one"),
          ".",
        );

  return [
    heading(
      "Jobs",
      "Your team's crawls and batches.",
      h("a", { class: "button primary", href: "#/playground?mode=crawl" }, "New crawl"),
    ),
    card(
      "Throughput",
      choices("Period", query, "period", [
        ["", "5 minutes"],
        ["1h", "1 hour"],
      ]),
      live<Throughput>({ from: `/console/api/throughput?${query}`, signal, everyMs: CHART_POLL_MS }, chart),
    ),
    card(
      "Recent jobs",
      choices("Status", query, "show", [
        ["", "All"],
        ["running", "Running"],
        ["completed", "Completed"],
        ["stopped", "Stopped"],
      ]),
      live<{ jobs: Job[]; next: number | null }>({ from: `/console/api/jobs?${query}`, signal }, ({ jobs, next }) => [
        jobs.length > 0 ? jobTable(jobs) : none(),
        pager(query, next),
      ]),
    ),
  ];
}
