import { type Child, h } from "../dom.ts";
import { count, duration, moment, number, size } from "../format.ts";
import { aside, badge, card, details, jsonBlock, notice, tiles } from "../parts.ts";
import type { Destination, Job, Wait } from "../types.ts";
import { DESTINATION_STATES } from "./job-parts.ts";

const FORMAT_NAMES: Record<Destination["format"], string> = { parquet: "Parquet", jsonl: "JSON Lines" };

export const waitNotices = (waiting: Wait[]) =>
  waiting.map(({ reason, message, until }) =>
    notice(
      "warn",
      reason !== "paused" && h("strong", {}, "Waiting: "),
      message,
      until && aside(`Until ${moment(until)}`),
    ),
  );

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

export function destinationCard({ url, format, status, parts, rows, manifest, error }: Destination): Child {
  return card(
    "Destination",
    badge(...DESTINATION_STATES[status]),
    error && notice("bad", error, status === "failing" && aside("Longline keeps trying, and keeps the job meanwhile.")),
    details([
      ["Location", h("code", {}, url)],
      ["Written", `${count(rows, "row")} in ${count(parts, "part")}, as ${FORMAT_NAMES[format]}`],
      ["Manifest", manifest ? h("code", {}, manifest) : "Written after the last part"],
    ]),
  );
}
