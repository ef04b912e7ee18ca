import { actionButton, confirmed, save } from "../actions.ts";
import { request } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { duration, moment, number, size } from "../format.ts";
import { live } from "../live.ts";
import {
  aside,
  badge,
  card,
  choices,
  empty,
  heading,
  hrefWith,
  notice,
  pager,
  statusBadge,
  table,
  tiles,
} from "../parts.ts";
import type { Job, ViewContext } from "../types.ts";
import { cancelButton, isRunning, jobBadge, nameOf, progress, retryButton } from "./job-parts.ts";

interface Page {
  position: number;
  url: string;
  statusCode: number | null;
  bytes: number | null;
  errorCode: string | null;
  errorMessage: string | null;
}

async function download({ id, retainsNothing }: Job): Promise<undefined> {
  const consequence = "This job retains nothing. Once it has ended, a download hands it over, and it is then erased.";
  if (retainsNothing && !(await confirmed("Download and erase?", consequence, "Download"))) return;
  save(`${id}.jsonl`, await (await request(`/v1/jobs/${id}/export`)).blob());
}

const pageTable = (pages: Page[], query: URLSearchParams) =>
  table(pages, (page) => String(page.position), [
    [
      "Page",
      ({ url, position, errorMessage }) =>
        errorMessage === null
          ? h("a", { href: hrefWith(query, { position: String(position) }) }, url)
          : [h("span", {}, url), aside(errorMessage)],
      "main",
    ],
    ["Result", ({ errorCode, statusCode }) => (errorCode ? badge("bad", errorCode) : statusBadge(statusCode ?? 200))],
    ["Size", ({ bytes }) => bytes !== null && size(bytes), "figure"],
  ]);

export function jobView({ id, query, signal }: ViewContext): Child {
  function none(job: Job): Child {
    if (query.has("show")) return empty("No errors", "No page has failed, or answered with a status of 400 or above.");
    return empty(
      "No pages",
      isRunning(job) ? "They appear here as they finish." : "The job ended before any page did.",
    );
  }

  const render = ({ job, pages, next }: { job: Job; pages: Page[]; next: number | null }) => [
    heading(
      nameOf(job),
      [jobBadge(job), ` ${job.mode} · ${moment(job.createdAt)} · `, h("code", {}, job.id)],
      h("a", { class: "button", href: `#/webhooks?job=${job.id}` }, "Deliveries"),
      actionButton("Download .jsonl", () => download(job)),
      cancelButton(job),
      retryButton(job),
    ),
    job.error && notice("bad", job.error),
    progress(job),
    tiles({
      Documents: number(job.documents),
      Errors: number(job.errors),
      Duration: duration(job.durationMs),
      Credits: number(job.creditsUsed),
    }),
    card(
      "Pages",
      choices("Pages", query, "show", [
        ["", "All"],
        ["errors", "Errors"],
      ]),
      pages.length > 0 ? pageTable(pages, query) : none(job),
      pager(query, next),
    ),
  ];
  return [
    h("a", { class: "back", href: "#/jobs" }, "← All jobs"),
    live({ from: `/console/api/jobs/${id}?${query}`, signal }, render),
  ];
}
