import { type Child, h } from "../dom.ts";
import { filterLink, searchBox } from "../filters.ts";
import { clipped, count, number, size } from "../format.ts";
import { OUTCOME_NAMES, OUTCOMES, type Outcome, outcomeBadge } from "../outcomes.ts";
import { aside, card, empty, hrefWith, pager, table } from "../parts.ts";
import type { Job, ViewContext } from "../types.ts";
import { downloadButton } from "./job-actions.ts";
import { isRunning } from "./job-parts.ts";

const MAX_ID_CHARS = 80;

export interface Page {
  /** Null for an untried URL, which has no result to open. */
  position: number | null;
  url: string;
  outcome: Outcome;
  customId?: string | number;
  statusCode: number | null;
  bytes: number | null;
  failure: { code: string; message: string } | null;
}

export interface PageList {
  pages: Page[];
  next: number | null;
}

function outcomeFilters({ outcomes }: Job, query: URLSearchParams) {
  const filter = (value: string, label: string, pages: number, tone = "") =>
    filterLink(
      query,
      "outcome",
      value,
      h("span", {}, label),
      " ",
      h("strong", { class: pages > 0 ? tone : "toned plain" }, number(pages)),
    );
  const all = OUTCOME_NAMES.reduce((sum, name) => sum + outcomes[name], 0);
  return h(
    "nav",
    { class: "outcomes", "aria-label": "Outcomes" },
    filter("", "All", all),
    OUTCOME_NAMES.map((name) => filter(name, OUTCOMES[name].label, outcomes[name], `toned ${OUTCOMES[name].tone}`)),
  );
}

function pageTable(pages: Page[], query: URLSearchParams) {
  const about = ({ url, position, customId, failure }: Page) => [
    position === null ? h("span", {}, url) : h("a", { href: hrefWith(query, { position: String(position) }) }, url),
    customId !== undefined && aside("Id ", h("code", {}, h("bdi", {}, clipped(String(customId), MAX_ID_CHARS)))),
    failure && position !== null && aside(h("code", {}, failure.code), `: ${failure.message}`),
  ];
  return table(pages, (page) => String(page.position ?? `untried ${pages.indexOf(page)}`), [
    ["Page", about, "main"],
    ["Outcome", ({ outcome }) => outcomeBadge(outcome)],
    ["Status", ({ statusCode }) => statusCode !== null && String(statusCode), "figure"],
    ["Size", ({ bytes }) => bytes !== null && size(bytes), "figure"],
  ]);
}

function none(job: Job, query: URLSearchParams): Child {
  if (["outcome", "search", "from"].some((name) => query.get(name)))
    return empty("No such pages", h("a", { href: `#/jobs/${job.id}` }, "Show all pages"));
  return empty("No pages", isRunning(job) ? "They appear here as they finish." : "The job ended before any page did.");
}

/** Also tells a screen reader what a filter has done. */
function filterNote({ pages, next }: PageList, query: URLSearchParams) {
  const chosen = OUTCOME_NAMES.find((name) => name === query.get("outcome"));
  const found = `${next === null ? "" : "Over "}${count(Number(query.get("from")) + pages.length, "page")} found.`;
  const meaning = chosen && `${OUTCOMES[chosen].label}: ${OUTCOMES[chosen].meaning}. `;
  return h("p", { class: "aside filter-note", "aria-live": "polite" }, meaning, query.get("search") && found);
}

export function pagesCard(job: Job, { pages, next }: PageList, { query, signal }: ViewContext) {
  return card(
    "Pages",
    h("div", { class: "row tools" }, searchBox("Search by URL", query, signal), downloadButton(job, query)),
    outcomeFilters(job, query),
    filterNote({ pages, next }, query),
    h("div", {}, pages.length > 0 ? pageTable(pages, query) : none(job, query)),
    pager(query, next),
  );
}
