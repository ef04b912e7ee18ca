import { type Child, h } from "../dom.ts";
import { moment } from "../format.ts";
import { live } from "../live.ts";
import { OUTCOMES, type Outcome, outcomeBadge } from "../outcomes.ts";
import { card, details, heading, hrefWith, jsonBlock, notice, outLink } from "../parts.ts";
import { preview } from "../preview.ts";
import type { PageDocument, ViewContext } from "../types.ts";

interface Result {
  url: string;
  outcome: Outcome;
  customId?: string | number;
  custom?: object;
  contentHash?: string;
  fetchedAt?: string;
  crawlDepth?: number;
  linkedFrom?: string;
  document: PageDocument | null;
  failure: { code: string; message: string } | null;
}

function render(result: Result): Child {
  const { url, outcome, customId, custom, contentHash, fetchedAt, crawlDepth, linkedFrom, document, failure } = result;
  const facts: [string, Child][] = [
    ["Id", customId !== undefined && h("code", {}, String(customId))],
    ["Metadata", custom && jsonBlock("The page's metadata", custom)],
    ["Depth", crawlDepth !== undefined && String(crawlDepth)],
    ["Linked from", linkedFrom && outLink(linkedFrom, undefined, linkedFrom)],
    ["Fetched", fetchedAt && h("time", { datetime: fetchedAt, title: fetchedAt }, moment(fetchedAt))],
    ["Content hash", contentHash && h("code", {}, contentHash)],
  ];
  return [
    heading(url, [outcomeBadge(outcome), ` ${OUTCOMES[outcome].meaning}`]),
    failure && notice("bad", h("code", {}, failure.code), `: ${failure.message}`),
    facts.some(([, value]) => value) && card("About", null, details(facts)),
    document && preview(document),
  ];
}

export function pageView({ id, query, signal }: ViewContext): Child {
  return [
    h("a", { class: "back", href: hrefWith(query, { position: "" }) }, "← Back to the job"),
    live({ from: `/console/api/jobs/${id}/page?${query}`, signal, everyMs: null }, render),
  ];
}
