import { declareLink, parseLink, type Relation } from "@longline/core/light";
import type { Element } from "domhandler";

const NEXT = /(^|\s)next(\s|$)/i;
const FEED_TYPE = /^application\/((rss|atom|rdf)\+xml|feed\+json)/i;
const OF_COMMENTS = /comment|komment|coment/i;
const MOST_DECLARED = 8;

/** Adds to `declared` what a `<link>` or an `<a>` says that its target is, if a crawl has a use for that. */
export function noteRelation(element: Element, baseUrl: string | undefined, declared: string[]): Relation | undefined {
  const relation = relationOf(element);
  if (!relation || declared.length >= MOST_DECLARED) return relation;
  const { href = "" } = element.attribs;
  // A next page without a number is followed like any link.
  const url = relation === "next" && !/\d/.test(href) ? null : parseLink(href, baseUrl);
  if (url) declared.push(declareLink(url.href, relation));
  return relation;
}

function relationOf({ name, attribs }: Element): Relation | undefined {
  const { rel } = attribs;
  if (!rel || rel === "stylesheet") return undefined;
  const { href, type = "", title = "" } = attribs;
  if (!href) return undefined;
  if (NEXT.test(rel)) return "next";
  if (name !== "link") return undefined;
  if (rel.toLowerCase() === "sitemap") return "sitemap";
  return FEED_TYPE.test(type) && /alternate|feed/i.test(rel) && !OF_COMMENTS.test(title + href) ? "feed" : undefined;
}
