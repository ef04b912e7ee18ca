import {
  calendarOf,
  choicesOf,
  counterOf,
  filterOf,
  hasFacetInPath,
  isCalendar,
  isFacetName,
  pagingOf,
  repeatOf,
  repeatsIn,
  type Shape,
  tokenOf,
} from "@longline/core";
import type { LeasedPage } from "@longline/store";
import { saysEmpty } from "./says-empty.ts";
import type { PageSigns } from "./signs.ts";

// Tells the pages that may be part of a trap, and which of their links would lead further into it.

export interface Suspicion {
  /** The page's own. */
  shape: Shape;
  /** The page whose relative link this one repeats. */
  above?: URL | undefined;
  /** The shape of a link that leads further in. */
  ofLink(link: URL): Shape | undefined;
}

const LONGEST_REPEAT = 4;
const MANY_CHOICES = 4;

export const folderOf = ({ origin, pathname }: URL) => origin + pathname.slice(0, pathname.lastIndexOf("/") + 1);

/** If the relative link that led here is on this page too, where it led from: `/` when `/a/b/` links to `/a/b/a/b/`. */
function repeatedFrom(url: URL, links: string[]): URL | undefined {
  const path = url.pathname;
  const folder = folderOf(url);
  let from = path.lastIndexOf("/", path.length - 2);
  // A file's own name would only lead to itself.
  if (!path.endsWith("/")) from = from > 0 ? path.lastIndexOf("/", from - 1) : -1;
  for (let count = 0; count < LONGEST_REPEAT && from >= 0 && path.length > 1; count++) {
    if (links.includes(folder + path.slice(from + 1) + url.search))
      return new URL(url.origin + path.slice(0, from + 1));
    from = from > 0 ? path.lastIndexOf("/", from - 1) : -1;
  }
  return undefined;
}

function asRepeat(url: URL, links: string[]): Suspicion | undefined {
  const mayRepeat = url.search.includes("&") || url.pathname.split("/").length > 3;
  const above = repeatedFrom(url, links);
  if (!above && !(mayRepeat && repeatsIn(url) >= 2)) return undefined;
  const folder = folderOf(url);
  const leadsIn = (link: URL) => link.href.startsWith(folder) || repeatsIn(link) > 0;
  return { shape: repeatOf(url), above, ofLink: (link) => (leadsIn(link) ? repeatOf(link) : undefined) };
}

function asCalendar(url: URL): Suspicion | undefined {
  const shape = calendarOf(url);
  return shape && { shape, ofLink: calendarOf };
}

/** Filters have well-known names, or else show themselves by multiplying: the page offers several more to add. */
function asFilter(url: URL, links: string[], isSuspect: boolean): Suspicion | undefined {
  const base = url.origin + url.pathname;
  const isInPath = hasFacetInPath(url);
  const variants = links.filter((link) => link[base.length] === "?" && link.startsWith(base));
  if (!isSuspect && !isInPath && variants.length === 0) return undefined;

  const own = choicesOf(url);
  const isNew = ([name, value]: [string, string]) => !own.some((choice) => choice[0] === name && choice[1] === value);
  const offered = variants.map((link) => choicesOf(new URL(link)));
  const added = new Set(
    offered.flatMap((choices) => (choices.length > own.length ? choices.filter(isNew) : [])).map(String),
  );
  const varied = new Set(offered.flatMap((choices) => choices.filter(isNew).map(([name]) => name)));
  const growsOwn = offered.some((choices) => choices.length > own.length && own.every(([name]) => varied.has(name)));
  const keepsGrowing = own.length >= MANY_CHOICES && variants.some((link) => link.startsWith(`${url.href}&`));
  const multiplies =
    isSuspect ||
    keepsGrowing ||
    (own.length > 0 && (varied.size >= 3 || (added.size >= 2 && (varied.size >= 2 || growsOwn))));
  if (!multiplies && !isInPath && ![...varied].some(isFacetName)) return undefined;

  const shape = filterOf(url);
  function ofLink(link: URL): Shape | undefined {
    const choices = choicesOf(link);
    const isFilter = multiplies ? choices.length > 0 : choices.some(([name]) => isFacetName(name));
    return isFilter && filterOf(link).family === shape.family ? shape : undefined;
  }
  return { shape, ofLink };
}

function asMember(url: URL, shapeOf: (url: URL) => Shape | undefined): Suspicion | undefined {
  const shape = shapeOf(url);
  return shape && { shape, ofLink: (link) => [shapeOf(link)].find((other) => other?.family === shape.family) };
}

function asToken(url: URL): Suspicion | undefined {
  const shape = tokenOf(url);
  return shape && { shape, ofLink: tokenOf };
}

/** Any record may have a number, so a run is suspected only from a page that says little more than that it is empty. */
async function asCounter({ url, isShort, markdown }: PageSigns, isSuspect: boolean): Promise<Suspicion[]> {
  const suspicion = isSuspect || isShort ? asMember(url, counterOf) : undefined;
  if (!suspicion) return [];
  const text = isSuspect ? "" : ((await markdown()) ?? "");
  return isSuspect || saysEmpty(text.toLowerCase().split("\n")) ? [suspicion] : [];
}

/** Empty for an ordinary page. A list may be both paged and filtered: the first is the one that it is judged as. */
export async function suspicionsOf(
  signs: PageSigns,
  links: string[],
  { suspicion }: Pick<LeasedPage, "suspicion">,
): Promise<Suspicion[]> {
  const { url } = signs;
  const all = [
    asRepeat(url, links),
    asCalendar(url),
    asToken(url),
    asMember(url, pagingOf),
    asFilter(url, links, suspicion === "filter"),
  ].filter((each) => each !== undefined);
  if (all.length === 0) return asCounter(signs, suspicion === "counter");
  const isAsFound = ({ shape }: Suspicion) => shape.kind === suspicion || isCalendar(shape.kind);
  return all.length > 1 ? all.sort((a, b) => Number(isAsFound(b)) - Number(isAsFound(a))) : all;
}
