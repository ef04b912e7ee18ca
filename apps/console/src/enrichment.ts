import { difference, PAGE_STATES } from "./difference.ts";
import { type Child, h } from "./dom.ts";
import { count, moment } from "./format.ts";
import { aside, badge, details } from "./parts.ts";
import type { PageDocument } from "./types.ts";

interface Forms {
  prose(markdown: string): Child;
  source(text: string): Child;
}

function changesOf({ changeTracking: tracking, metadata }: PageDocument): Child {
  if (!tracking) return null;
  const { changeStatus, previousScrapeAt, diff, json, judgment } = tracking;
  const since = previousScrapeAt && aside(`Compared with ${moment(previousScrapeAt)}`);
  return h(
    "div",
    { class: "finding" },
    h("div", { class: "row" }, badge(...PAGE_STATES[changeStatus]), since),
    difference({ diff: { text: diff?.text, json }, judgment }, metadata.url),
  );
}

/** What a model or a comparison added to a document. Null when there is nothing. */
export function enrichment(page: PageDocument, { prose, source }: Forms): Child {
  const { summary, answer, highlights, llmUsage, json = page.extract } = page;
  const all: [string, Child][] = [
    ["Summary", summary && prose(summary)],
    ["Answer", answer && prose(answer)],
    ["Highlights", highlights && prose(highlights)],
    ["Extracted data", json !== undefined && source(JSON.stringify(json, null, 2))],
    ["Changes", changesOf(page)],
    ["Model", llmUsage && `${llmUsage.model} · ${count(llmUsage.totalTokens, "token")}`],
  ];
  return all.some(([, value]) => value) ? h("div", { class: "enrichment" }, details(all)) : null;
}
