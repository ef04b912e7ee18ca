import { read } from "../api.ts";
import { chart } from "../chart.ts";
import { type Child, h } from "../dom.ts";
import { followingFilters, searchBox } from "../filters.ts";
import { duration, moment } from "../format.ts";
import { live } from "../live.ts";
import { aside, card, choices, empty, heading, pager, table } from "../parts.ts";
import type { Job, Throughput, ViewContext } from "../types.ts";
import { cancelButton, pauseButton, retryButton } from "./job-actions.ts";
import { jobBadges, nameOf, progress } from "./job-parts.ts";

const CHART_POLL_MS = 5_000;
const PERIODS: [string, string][] = [
  ["", "5 minutes"],
  ["1h", "1 hour"],
];
const STATUSES: [string, string][] = [
  ["", "All"],
  ["running", "Running"],
  ["completed", "Completed"],
  ["stopped", "Stopped"],
];

const about = (job: Job) => [
  h("a", { href: `#/jobs/${job.id}` }, nameOf(job)),
  aside(`${job.mode} · ${moment(job.createdAt)}`, job.name && job.target && ` · ${job.target}`),
  job.waitsFor && h("span", { class: "aside toned warn" }, `Waiting: ${job.waitsFor}`),
];

const jobTable = (jobs: Job[]) =>
  table(jobs, (job) => job.id, [
    ["Job", about, "main"],
    ["Status", (job) => h("div", { class: "badges" }, jobBadges(job))],
    ["Progress", progress],
    ["Duration", (job) => duration(job.durationMs), "figure"],
    ["Actions", (job) => [pauseButton(job), cancelButton(job), retryButton(job)], "actions"],
  ]);

export function jobsView({ query, signal }: ViewContext): Child {
  const from = () => read<{ jobs: Job[]; next: number | null }>(`/console/api/jobs?${query}`, { signal });
  const none = () =>
    ["show", "search", "from"].some((name) => query.get(name))
      ? empty("No such jobs", h("a", { href: "#/jobs" }, "Show all jobs"))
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
      followingFilters(signal, () => choices("Period", query, "period", PERIODS)),
      live<Throughput>({ from: `/console/api/throughput?${query}`, signal, everyMs: CHART_POLL_MS }, chart),
    ),
    card(
      "Recent jobs",
      h(
        "div",
        { class: "row tools" },
        searchBox("Search by name", query, signal),
        followingFilters(signal, () => choices("Status", query, "show", STATUSES)),
      ),
      live({ from, signal }, ({ jobs, next }) => [jobs.length > 0 ? jobTable(jobs) : none(), pager(query, next)]),
    ),
  ];
}
