import { unescape as percentDecode } from "node:querystring";
import type { MapLink } from "@longline/core";

const MOST_TERMS = 32;

/** The links that hold any word of the query, best first: more words, then words in the URL, then a shorter URL. */
export function searchLinks(links: MapLink[], query: string): MapLink[] {
  const terms = [...new Set(query.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu))].slice(0, MOST_TERMS);
  if (terms.length === 0) return links;

  function score({ url, title = "", description = "" }: MapLink): number {
    const address = percentDecode(url.slice(url.indexOf("//") + 2)).toLowerCase();
    const words = `${title} ${description}`.toLowerCase();
    return terms.reduce((sum, term) => sum + (address.includes(term) ? 3 : words.includes(term) ? 2 : 0), 0);
  }

  return links
    .map((link) => ({ link, score: score(link) }))
    .filter((match) => match.score > 0)
    .sort((a, b) => b.score - a.score || a.link.url.length - b.link.url.length)
    .map((match) => match.link);
}
