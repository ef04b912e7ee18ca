import { read } from "../api.ts";
import { type Child, h } from "../dom.ts";
import { moment } from "../format.ts";
import { live } from "../live.ts";
import { heading, notice } from "../parts.ts";
import type { Destination, Job, ViewContext, Wait } from "../types.ts";
import { destinationCard } from "./destination.ts";
import { cancelButton, pauseButton, retryButton } from "./job-actions.ts";
import { aboutCard, usageTiles, waitNotice } from "./job-facts.ts";
import { type PageList, pagesCard } from "./job-pages.ts";
import { jobBadge, nameOf, progress } from "./job-parts.ts";
import { skippedCard } from "./skipped.ts";

interface Loaded extends PageList {
  job: Job;
  waiting?: Wait[];
  destination?: Destination;
}

export function jobView(context: ViewContext): Child {
  const { id, query, signal } = context;
  // Every part is always there, if empty, so that a refresh never moves the search box while it is in use.
  const render = ({ job, waiting = [], destination, ...list }: Loaded) => [
    heading(
      nameOf(job),
      [jobBadge(job), ` ${job.mode} · ${moment(job.createdAt)} · `, h("code", {}, job.id)],
      h("a", { class: "button", href: `#/webhooks?job=${job.id}` }, "Deliveries"),
      pauseButton(job),
      cancelButton(job),
      retryButton(job, query.get("outcome")?.split(",")),
    ),
    h(
      "div",
      { class: "stack troubles" },
      job.error && notice("bad", job.error),
      job.warning && notice("warn", job.warning),
      waitNotice(waiting),
    ),
    progress(job),
    usageTiles(job),
    h(
      "div",
      { class: "panels" },
      aboutCard(job),
      skippedCard(job),
      destination && destinationCard(job.id, destination),
    ),
    pagesCard(job, list, context),
  ];
  const from = () => read<Loaded>(`/console/api/jobs/${id}?${query}`, { signal });
  return [h("a", { class: "back", href: "#/jobs" }, "← All jobs"), live({ from, signal }, render)];
}
