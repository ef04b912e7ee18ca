import { type Child, h } from "../dom.ts";
import { number } from "../format.ts";
import { live } from "../live.ts";
import { card, details, empty, heading, notice, outLink, table } from "../parts.ts";
import type { Job, ViewContext } from "../types.ts";
import { nameOf } from "./job-parts.ts";

const REASONS: Record<string, string> = {
  scope: "Out of scope",
  pattern: "Left out by a pattern",
  depth: "Too deep",
  limit: "Over the limit",
  robots: "Forbidden to robots",
  duplicate: "Duplicates",
  fileType: "Files with no text",
  trap: "Traps",
};

interface Example {
  url: string;
  linkedFrom?: string;
  detail?: string;
}

/** The reasons for which the crawl left something out, each with its name and its count as text. */
const countsOf = ({ skipped = {}, skippedAtLeast = [] }: Job) =>
  Object.entries(skipped)
    .filter(([, count]) => count > 0)
    .map(([reason, count]) => ({
      reason,
      name: REASONS[reason] ?? reason,
      figure: `${skippedAtLeast.includes(reason) ? "At least " : ""}${number(count)}`,
    }));

export function skippedCard(job: Job): Child {
  const counts = countsOf(job);
  const examples = h("a", { class: "button", href: `#/jobs/${job.id}?list=skipped` }, "Examples");
  return (
    counts.length > 0 && card("URLs left out", examples, details(counts.map(({ name, figure }) => [name, figure])))
  );
}

const exampleTable = (examples: Example[]) =>
  table(examples, ({ url }) => url, [
    // Not a link, as a URL may have been left out because following it signs out or deletes something.
    ["URL", ({ url }) => url, "third"],
    ["Why", ({ detail }) => detail, "third"],
    ["Linked from", ({ linkedFrom }) => linkedFrom && outLink(linkedFrom, undefined, linkedFrom), "third"],
  ]);

export function skippedView({ id, signal }: ViewContext): Child {
  const render = ({ job, examples }: { job: Job; examples: Record<string, Example[]> }) => [
    heading(`Left out of ${nameOf(job)}`, "Examples of the URLs that this crawl found and gave no page for."),
    job.warning && notice("warn", job.warning),
    countsOf(job).map(({ reason, name, figure }) =>
      card(`${name}: ${figure}`, null, exampleTable(examples[reason] ?? [])),
    ),
    countsOf(job).length === 0 && empty("Nothing was left out", "Go back to the job."),
  ];
  return [
    h("a", { class: "back", href: `#/jobs/${id}` }, "← Back to the job"),
    live({ from: `/console/api/jobs/${id}/skipped`, signal, everyMs: null }, render),
  ];
}
