import { type Child, h } from "../dom.ts";
import { count, duration, moment, number, size } from "../format.ts";
import { aside, card, details, jsonBlock, tiles } from "../parts.ts";
import type { Job, Wait } from "../types.ts";

export function waitNotice(waiting: Wait[]): Child {
  const line = ({ reason, message, until }: Wait) =>
    h("p", {}, reason !== "paused" && h("strong", {}, "Waiting: "), message, until && ` Until ${moment(until)}.`);
  return waiting.length > 0 && h("div", { class: "notice warn" }, waiting.map(line));
}

export const usageTiles = (job: Job) =>
  tiles({
    Duration: duration(job.durationMs),
    Downloaded: size(job.bytes),
    "Cache hits": number(job.cacheHits),
    "Browser time": job.browserSeconds > 0 ? duration(job.browserSeconds * 1_000) : "None",
    Credits: number(job.creditsUsed),
  });

function goneOf({ id, mode, gone, goneWarning }: Job): Child {
  if (mode !== "crawl") return null;
  if (gone === undefined) return goneWarning ?? "Known once the crawl has ended";
  const pages = gone > 0 ? h("a", { href: `#/jobs/${id}?list=gone` }, count(gone, "page")) : "None";
  return [pages, goneWarning && aside(goneWarning)];
}

export function aboutCard(job: Job): Child {
  const { name, target, metadata, onlyChanged } = job;
  const rows: [string, Child][] = [
    ["Site", name && target],
    ["Series", onlyChanged && h("a", { href: "#/series" }, onlyChanged)],
    ["Gone", onlyChanged && goneOf(job)],
    ["Metadata", metadata && jsonBlock("The job's metadata", metadata)],
  ];
  return rows.some(([, value]) => value) && card("About", null, details(rows));
}
