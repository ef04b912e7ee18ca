import { type Child, h } from "../dom.ts";
import { live } from "../live.ts";
import { card, empty, heading, notice, outLink, pager, table } from "../parts.ts";
import type { Job, ViewContext } from "../types.ts";
import { nameOf } from "./job-parts.ts";

interface Loaded {
  job: Job;
  urls: string[];
  next: number | null;
}

export function goneView({ id, query, signal }: ViewContext): Child {
  const render = ({ job, urls, next }: Loaded) => [
    heading(
      `Gone from ${nameOf(job)}`,
      "The series had these pages, and this crawl found that the site no longer does.",
    ),
    job.goneWarning && notice("warn", job.goneWarning),
    card(
      "Pages that are gone",
      null,
      urls.length > 0
        ? table(urls, String, [["Page", (url) => outLink(url, undefined, url), "main"]])
        : empty("No such pages", "Go back to the job."),
      pager(query, next),
    ),
  ];
  return [
    h("a", { class: "back", href: `#/jobs/${id}` }, "← Back to the job"),
    live({ from: `/console/api/jobs/${id}/gone?${query}`, signal, everyMs: null }, render),
  ];
}
