import { setTimeout as sleep } from "node:timers/promises";
import { BROWSER_MARK } from "@longline/core";
import type { Frame } from "playwright-core";
import type { FrameSlot } from "../in-page/snapshot.ts";
import { READ_ACTIVITY } from "../in-page/watch-activity.ts";
import { setBeingRead } from "../in-page/watch-interest.ts";
import { waitUntilReady } from "../tab/readiness.ts";
import { ignoreClosed, orGiveUp } from "../waiting.ts";
import { kindOfFrame } from "./choose-frames.ts";
import { scrollThrough } from "./scroll.ts";
import { takePart } from "./take-part.ts";
import type { Insertion, Part, Reading, Source } from "./types.ts";

const MOST_DEPTH = 4;
const WAIT = { mostMs: 10_000, share: 0.5, forRequestMs: 500, pollMs: 25 };
// A frame that shows a video or a drawing and less text than this is a player or a map.
const PLAYER_LETTERS = 200;
const BODY = "[document.body]";
const STATUS = 'performance.getEntriesByType("navigation")[0]?.responseStatus ?? 0';

interface Problem {
  problem: string;
  /** It must not be read in any other way either. */
  isRefusal?: boolean;
}

/** The frame's content, why it is missing, or nothing if it turned out not to be text. */
type Result = { html: string } | Problem | undefined;

/** Gives the content of the frames that are part of what a page says, whatever their origin. */
export async function readFrames(reading: Reading, source: Source, part: Part): Promise<Insertion[]> {
  const insertions: Insertion[] = [];
  for (const slot of part.frames) {
    const { start, end, isWritten } = slot;
    const kind = kindOfFrame(slot, part.ownLetters);
    if (kind !== "content" && !isWritten) continue;
    const refusal = await refusalOf(reading, slot.url);
    const result = refusal ?? (kind === "content" ? await readFrame(reading, source, slot) : undefined);
    const afterName = start + 1 + (isWritten ? "div" : slot.tag).length;
    const omit = () => insertions.push({ start: afterName, end: afterName, html: ` ${BROWSER_MARK}="omitted"` });

    if (!result) {
      if (kind === "widget") omit();
    } else if ("html" in result) {
      const kept = part.html.slice(start, part.html.indexOf(">", start)).match(/ (?:id|class)="[^"]*"/g) ?? [];
      insertions.push({ start, end, html: `<div${kept.join("")}>${result.html}</div>` });
    } else if (result.isRefusal || !isWritten) {
      if (isWritten) insertions.push({ start, end, html: "" });
      else if (result.isRefusal) omit();
      const name = slot.url ? `The frame ${withoutSecrets(slot.url)}` : "A frame";
      if (kind === "content") reading.warn(`${name} ${result.problem}, so its content may be missing.`);
    }
  }
  return insertions;
}

function withoutSecrets(href: string): string {
  const url = URL.parse(href);
  return url ? `${url.origin}${url.pathname}`.slice(0, 200) : "";
}

async function refusalOf({ request, leftMs }: Reading, href: string): Promise<Problem | undefined> {
  const url = /^https?:/.test(href) ? URL.parse(href) : null;
  if (!url) return undefined;
  if (request.mayVisit?.(url) === false) return { problem: "is barred by the team's policy", isRefusal: true };
  const isAllowed = !request.mayReadFrame || (await orGiveUp(request.mayReadFrame(url), leftMs()));
  return isAllowed ? undefined : { problem: "is not allowed by its site's robots.txt", isRefusal: true };
}

async function readFrame(reading: Reading, parent: Source, slot: FrameSlot): Promise<Result> {
  const { left } = reading;
  if (left.frames-- <= 0 || parent.depth >= MOST_DEPTH) return { problem: "is one of too many to read" };
  const endsAt = performance.now() + Math.min(WAIT.mostMs, reading.leftMs() * WAIT.share);
  const waitableMs = () => endsAt - performance.now();
  const frame = await orGiveUp(showFrame(parent.frame, slot).catch(ignoreClosed), waitableMs());
  if (!frame) return { problem: "could not be reached" };
  const source: Source = {
    ...{ frame, traffic: parent.traffic, depth: parent.depth + 1 },
    // A frame that hangs must leave time for the others.
    evaluate: <Value>(expression: string) =>
      orGiveUp(frame.evaluate<Value>(expression).catch(ignoreClosed), reading.leftMs() * WAIT.share + WAIT.pollMs),
  };

  if (slot.url && !(await waitForDocument(source, waitableMs))) {
    // The browser leaves a file to be downloaded.
    return /\.(?:pdf|docx)(?:[?#]|$)/i.test(slot.url) ? undefined : { problem: "did not load in the browser" };
  }
  const isWatched = (await source.evaluate(READ_ACTIVITY)) !== undefined;
  const isReady = !isWatched || (await waitUntilReady(source, waitableMs)).outcome === "ready";
  const status = (await source.evaluate<number>(STATUS)) ?? 0;
  if (status >= 400) return { problem: `answered ${status}`, isRefusal: true };

  const replacedBytes = slot.isWritten ? slot.end - slot.start : 0;
  const first = await takePart(source, left.bytes + replacedBytes, BODY);
  if (first === "tooLarge") return { problem: "would make the page too large" };
  if (!first || first.url.startsWith("chrome-error:")) return { problem: "did not load in the browser" };
  const refusal = await refusalOf(reading, first.url);
  if (refusal) return refusal;
  const isPlayer = first.letters < PLAYER_LETTERS && /<(?:video|audio|canvas)[ >]/.test(first.html);
  if (isPlayer || !/html|^text\//.test(first.contentType)) return undefined;
  if (!isReady)
    reading.warn(`The frame ${withoutSecrets(first.url)} was still loading, so some content may be missing.`);

  left.bytes -= Buffer.byteLength(first.html) - replacedBytes;
  await source.evaluate(setBeingRead(true));
  const part = await scrollThrough(reading, source, first, BODY);
  return part.letters > 0 || part.frames.length > 0 ? { html: await reading.complete(source, part) } : undefined;
}

/** Brings a frame into view: until then a lazy one is not loaded, and one of another origin is not drawn. */
async function showFrame(parent: Frame, { number }: FrameSlot): Promise<Frame | null | undefined> {
  const handle = await parent.evaluateHandle(`{
    const frame = window["longline.frames"][${number}];
    if (frame.loading === "lazy") frame.loading = "eager";
    frame.scrollIntoView({ behavior: "instant" });
    frame;
  }`);
  return handle.asElement()?.contentFrame();
}

async function waitForDocument({ frame, traffic }: Source, leftMs: () => number): Promise<boolean> {
  const hasArrived = () => !/^(?:about:blank)?$/.test(frame.url());
  let requestedAt = performance.now();
  while (!hasArrived() && leftMs() > 0 && performance.now() - requestedAt < WAIT.forRequestMs) {
    await sleep(WAIT.pollMs);
    if ([...traffic.now().pending.keys()].some((request) => request.frame() === frame)) requestedAt = performance.now();
  }
  return hasArrived();
}
