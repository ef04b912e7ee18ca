import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { LonglineError } from "@longline/core";
import { type Extraction, type ExtractionOptions, mayBeDocument, type Source } from "@longline/extract";
import runTask, { type Task, type TaskResult } from "./task.ts";
import { createThreadPool, type ThreadLimits, type Urgency } from "./thread-pool.ts";

export interface Converter {
  /** Rejects only with a `LonglineError`. */
  convert(source: Source, options: ExtractionOptions, urgency?: Urgency): Promise<Extraction>;
  close(): Promise<void>;
}

interface ConverterOptions extends Partial<ThreadLimits> {
  /** When false, even small pages go to a thread. */
  inline?: boolean;
}

const MAX_INLINE_BYTES = 64 * 1_024;
const MAX_INLINE_TAGS = 2_000;

const DEFAULT_LIMITS: ThreadLimits = {
  threads: Math.min(availableParallelism(), 4),
  deadlineMs: 60_000,
  heapMb: 1_024,
};

/** Converts small pages inline and heavy ones on threads, so that leases and health checks never starve. */
export function createConverter({ inline = true, ...limits }: ConverterOptions = {}): Converter {
  const threads = createThreadPool({ ...DEFAULT_LIMITS, ...limits });
  let lastInline: Promise<unknown> = Promise.resolve();

  /** One page for each turn of the event loop: a hundred small ones in a row would stall it like a heavy one. */
  function runInline(task: Task): Promise<TaskResult> {
    const result = lastInline.then(() => setImmediate()).then(() => runTask(task));
    lastInline = result;
    return result;
  }

  return {
    async convert(source, options, urgency = {}) {
      const task = { source, options };
      const result = await (inline && isLight(task) ? runInline(task) : threads.run(task, urgency));
      if ("failure" in result) throw new LonglineError(result.failure.code, result.failure.message);
      return result.extraction;
    },
    close: threads.close,
  };
}

/** A caller's selector, pattern or chunk size can be slow on any page, and only a thread can be stopped. */
function hasOpenEndedCost(options: ExtractionOptions): boolean {
  const { includeTags, excludeTags, attributes = [], cssSelector, xpath, chunks } = options;
  return includeTags.length + excludeTags.length + attributes.length > 0 || Boolean(cssSelector || xpath || chunks);
}

function isLight({ source: { bytes }, options }: Task): boolean {
  // A small PDF or Word file can unpack to any size.
  if (bytes.length > MAX_INLINE_BYTES || mayBeDocument(bytes) || hasOpenEndedCost(options)) return false;
  const tagStart = "<".charCodeAt(0);
  let tags = 0;
  for (let at = bytes.indexOf(tagStart); at >= 0; at = bytes.indexOf(tagStart, at + 1)) tags += 1;
  return tags <= MAX_INLINE_TAGS;
}
