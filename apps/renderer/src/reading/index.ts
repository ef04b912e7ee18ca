import type { Action } from "@longline/core";
import type { RenderRequest } from "@longline/pipeline";
import { setBeingRead } from "../in-page/watch-interest.ts";
import type { Tab } from "../tab/tab.ts";
import { ignoreClosed, orGiveUp } from "../waiting.ts";
import { exposeClosedRoots } from "./closed-roots.ts";
import { readFrames } from "./frames.ts";
import { scrollThrough } from "./scroll.ts";
import { readTabs, unreadTabsWarning } from "./tabs.ts";
import { takePart } from "./take-part.ts";
import type { Insertion, Part, Reading, Source } from "./types.ts";

export type { Part };
export { takePart };

const MOST = { ms: 25_000, clicks: 40, frames: 20 };
// For the last reading, after the time for waiting has run out.
const GRACE_MS = 500;
/** After these, the caller has chosen how far the page is scrolled, or which tab is open. */
const SETS_SCROLL: Action["type"][] = ["scroll", "press", "executeJavascript"];
const SETS_TABS: Action["type"][] = ["click", "press", "executeJavascript"];
const NOT_SURVEYED =
  "The page's scripts kept the browser from examining it, so hidden text may be included, and tabs and frames missing.";

interface Rest {
  html: string;
  warnings: string[];
  /** The page was scrolled or clicked, and may go on loading. */
  wasTouched: boolean;
  /** It stopped answering. */
  hasHung: boolean;
}

/**
 * Adds to what a page showed at first what it loads on scrolling, its frames, and its tabs that fill on a click. Whatever
 * goes wrong meanwhile, `first` is not lost. `onScrolled` runs before any click, if scrolling has changed the page.
 */
export async function readRest(
  tab: Tab,
  request: RenderRequest,
  first: Part,
  mostMs: number,
  onScrolled?: (leftMs: number) => Promise<void>,
): Promise<Rest> {
  const endsAt = performance.now() + Math.min(mostMs, MOST.ms);
  const leftMs = () => endsAt - performance.now();
  const warnings = new Set(first.isSurveyed ? [] : [NOT_SURVEYED]);
  const { shown } = tab.traffic.now();
  let hasHung = false;

  async function ask<Value>(question: () => Promise<Value>): Promise<Value | undefined> {
    if (hasHung || tab.traffic.now().shown !== shown) return undefined;
    const answer = await orGiveUp(Promise.all([question()]), leftMs() + GRACE_MS);
    hasHung = answer === undefined;
    return answer?.[0];
  }
  const source: Source = {
    ...{ frame: tab.page.mainFrame(), traffic: tab.traffic, depth: 0 },
    evaluate: (expression) => ask(() => tab.evaluate(expression)),
  };

  let part = first;
  if (first.mayHaveClosedRoot && (await ask(() => exposeClosedRoots(tab.cdp).catch(ignoreClosed)))) {
    const again = await takePart(source, request.maxBytes);
    if (typeof again === "object") part = again;
    else warnings.add("The page has closed shadow roots that could not be read, so some content may be missing.");
  }

  const hasAction = (types: Action["type"][]) => request.options.actions?.some(({ type }) => types.includes(type));
  const reading: Reading = {
    ...{ request, leftMs, mayScroll: !hasAction(SETS_SCROLL), mayClick: !hasAction(SETS_TABS), unreadTabs: [] },
    left: { bytes: request.maxBytes - Buffer.byteLength(part.html), clicks: MOST.clicks, frames: MOST.frames },
    warn: (warning) => warnings.add(warning),
    // Frames come first, as a click may remove them.
    complete: async (within, each) =>
      withInsertions(each.html, [
        ...(await readFrames(reading, within, each)),
        ...(await readTabs(reading, within, each)),
      ]),
  };
  const wasTouched = part.mayLoadOnScroll || part.tabs.length > 0;
  if (wasTouched) await source.evaluate(setBeingRead(true));
  const scrolled = await scrollThrough(reading, source, part);
  if (scrolled.html !== part.html && leftMs() > 0) await onScrolled?.(leftMs());
  const html = await reading.complete(source, scrolled);
  if (wasTouched) await source.evaluate(setBeingRead(false));
  if (reading.unreadTabs.length > 0) warnings.add(unreadTabsWarning(reading.unreadTabs));
  return { html, warnings: [...warnings], wasTouched, hasHung };
}

function withInsertions(html: string, insertions: Insertion[]): string {
  let result = "";
  let at = 0;
  for (const { start, end, html: added } of insertions.sort(
    (one, other) => one.start - other.start || one.end - other.end,
  )) {
    result += html.slice(at, start) + added;
    at = Math.max(at, end);
  }
  return result + html.slice(at);
}
