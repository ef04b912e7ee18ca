import { END_SCROLLING, type ScrollEnd, START_SCROLLING, type Sweep, sweepScript } from "../in-page/scroll.ts";
import { expectReaction } from "./reaction.ts";
import { takePart } from "./take-part.ts";
import type { Part, Reading, Source } from "./types.ts";

const MOST = { sweeps: 30, ms: 10_000, shareOfTime: 0.6, shareOfBytes: 0.5 };
// A page that is left with less than this share of its text has taken it away, as some paywalls do.
const KEPT_SHARE = 0.8;

const ENDLESS =
  "The page loads more as it is scrolled, and was not scrolled to its end, so some content may be missing.";
const DROPS_ROWS =
  "A list on the page shows only the rows that are scrolled into view, so some of its rows may be missing.";
const LEFT_TO_ACTIONS =
  "A part of the page may load on scrolling. After a scroll, press or script action, only the actions scroll.";
const FAILED = "The page could not be scrolled, so content that loads on scrolling may be missing.";

/** Scrolls until nothing more loads, goes back, and reads the document anew. It never gives less than `first`. */
export async function scrollThrough(reading: Reading, source: Source, first: Part, roots?: string): Promise<Part> {
  if (first.awaitsScroll && !reading.mayScroll) reading.warn(LEFT_TO_ACTIONS);
  if (!first.mayLoadOnScroll || !reading.mayScroll) return first;
  const endsAt = performance.now() + Math.min(MOST.ms, reading.leftMs() * MOST.shareOfTime);
  const leftMs = () => endsAt - performance.now();
  const firstBytes = Buffer.byteLength(first.html);
  const maxBytes = firstBytes + reading.left.bytes;
  let [hasEnded, isAnswered, hasMoved] = [false, true, false];

  await source.evaluate(START_SCROLLING);
  for (let sweeps = 0; sweeps < MOST.sweeps && leftMs() > 0 && !hasEnded; sweeps++) {
    const reaction = expectReaction(source);
    const sweep = await source.evaluate<Sweep>(sweepScript(leftMs()));
    if (!sweep) break;
    hasEnded = !sweep.hasMoved;
    hasMoved ||= sweep.hasMoved;
    if (sweep.hasMoved) isAnswered = (await reaction(leftMs)) && isAnswered;
    if (sweep.chars > firstBytes + reading.left.bytes * MOST.shareOfBytes) break;
  }
  if (hasEnded && !hasMoved) return first;

  const end = await source.evaluate<ScrollEnd>(END_SCROLLING);
  const part = end && (await takePart(source, maxBytes, roots));
  if (end?.dropsRows) reading.warn(DROPS_ROWS);
  if (!part || !hasMoved) reading.warn(FAILED);
  else if (part === "tooLarge" || !isAnswered || (!hasEnded && part.letters > first.letters)) reading.warn(ENDLESS);
  if (!part || part === "tooLarge" || part.letters < first.letters * KEPT_SHARE) return first;
  reading.left.bytes = maxBytes - Buffer.byteLength(part.html);
  return part;
}
