import { setImmediate } from "node:timers/promises";
import { type Conversion, type ConversionOptions, mayBeDocument, type Source, sizeOf } from "@longline/convert";
import { LonglineError } from "@longline/core";
import { containerLimits } from "../../runtime/container.ts";
import { pageMemoryBytesOf } from "../memory.ts";
import { type ConversionOwner, createDispatcher, SPARE_THREADS } from "./dispatcher.ts";
import { type ConversionLimits, conversionLimitsOf } from "./limits.ts";
import { createProcessPool } from "./process/pool.ts";
import type { ConversionInput, ConversionResult } from "./result.ts";
import { runConversion } from "./run-conversion.ts";
import { createSizeLimit } from "./size-limit.ts";
import { createThreadPool } from "./thread-pool.ts";

type Caller = ConversionOwner & { job?: { openPages: number } };

export interface Converter {
  /** Rejects only with a `LonglineError`. */
  convert(source: Source, options: ConversionOptions, caller: Caller): Promise<Conversion>;
  close(): Promise<void>;
}

interface ConverterOptions extends Partial<ConversionLimits> {
  /** When false, even small pages go to a thread. */
  inline?: boolean;
  /** The process's budget for pages, which also decides how many large ones are converted at once. */
  pageMemoryBytes?: number;
}

const MAX_INLINE_BYTES = 64 * 1_024;
const MAX_INLINE_TAGS = 2_000;
// More pages than this in one second are a steady stream, which is converted on threads until it pauses. A shorter
// pause leaves the threads warm, while the main thread would have to compile the converter for itself.
const STREAM = { pages: 40, pauseMs: 25_000 };
// The first pages cost many times as much as later ones, and warm up only the thread that they are on.
const LARGE_JOB = { pages: 500, streamPages: 4 };
const LARGE_BYTES = 2 ** 20;
// Converting takes 30 to 60 times a page's size, so large pages are converted only up to this share of the budget at once.
const LARGE_PAGES_SHARE = 1 / 12;
// Most of a large PDF or Word file is pictures, which are not read.
const DOCUMENT_WEIGHT = 1 / 8;

/**
 * Converts an occasional small page on the main thread, which saves a thread's memory. Larger pages and steady streams
 * go to threads, so that every core is used, and lease renewals, health checks and scrapes are not blocked. Whatever
 * may need much memory goes to a process.
 */
export function createConverter(options: ConverterOptions = {}): Converter {
  const { inline = true, pageMemoryBytes = pageMemoryBytesOf({}), ...given } = options;
  const limits = { ...conversionLimitsOf(containerLimits()), ...given };
  const threads = createDispatcher(limits, createThreadPool({ ...limits, threads: limits.threads + SPARE_THREADS }));
  const processes = createDispatcher(limits, createProcessPool(limits));
  const withinSizeLimit = createSizeLimit(pageMemoryBytes * LARGE_PAGES_SHARE);
  let lastInline: Promise<unknown> = Promise.resolve();

  const second = { from: 0, pages: 0 };
  let streamedAt = Number.NEGATIVE_INFINITY;

  function isInStream({ job }: Caller): boolean {
    const now = performance.now();
    if (now - second.from > 1_000) Object.assign(second, { from: now, pages: 0 });
    const isLargeJob = job !== undefined && job.openPages >= LARGE_JOB.pages;
    if (++second.pages > (isLargeJob ? LARGE_JOB.streamPages : STREAM.pages)) streamedAt = now;
    return now - streamedAt < STREAM.pauseMs;
  }

  /** One page for each turn of the event loop: a hundred small ones in a row would stall it like a heavy one. */
  function runInline(input: ConversionInput): Promise<ConversionResult> {
    const result = lastInline.then(() => setImmediate()).then(() => runConversion(input));
    lastInline = result;
    return result;
  }

  async function run(input: ConversionInput, caller: Caller): Promise<ConversionResult> {
    const { bytes } = input.source;
    const isDocument = mayBeDocument(bytes);
    const weight = Math.ceil(sizeOf(input.source) * (isDocument ? DOCUMENT_WEIGHT : 1));
    if (weight > LARGE_BYTES) return withinSizeLimit(weight, caller, () => processes.run(input, caller, true));
    // A small PDF or Word file can unpack to any size.
    if (isDocument) return processes.run(input, caller, true);
    const mayBeSlow = hasOpenEndedCost(input.options);
    const mayRunInline = inline && !mayBeSlow && !input.source.frames;
    if (mayRunInline && (caller.owner.isScrape || !isInStream(caller)) && isSmall(bytes)) return runInline(input);
    const result = await threads.run(input, caller, mayBeSlow);
    return "failure" in result && result.failure.needsProcess ? processes.run(input, caller, true) : result;
  }

  return {
    async convert(source, options, caller) {
      const result = await run({ source, options }, caller);
      if ("failure" in result) throw new LonglineError(result.failure.code, result.failure.message);
      return result.conversion;
    },
    close: async () => void (await Promise.all([threads.close(), processes.close()])),
  };
}

/** A caller's selector, pattern or chunk size can be slow on any page, and only a thread can be stopped. */
function hasOpenEndedCost(options: ConversionOptions): boolean {
  const { includeTags, excludeTags, attributes = [], cssSelector, xpath, chunks } = options;
  return includeTags.length + excludeTags.length + attributes.length > 0 || Boolean(cssSelector || xpath || chunks);
}

function isSmall(bytes: Uint8Array): boolean {
  if (bytes.length > MAX_INLINE_BYTES) return false;
  const tagStart = "<".charCodeAt(0);
  let tags = 0;
  for (let at = bytes.indexOf(tagStart); at >= 0; at = bytes.indexOf(tagStart, at + 1)) tags += 1;
  return tags <= MAX_INLINE_TAGS;
}
