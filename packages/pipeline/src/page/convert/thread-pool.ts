import { getCompileCacheDir } from "node:module";
import { type Failure, messageOf } from "@longline/core";
import type { Piscina } from "piscina";
import { fillsItsBuffer } from "../body-buffer.ts";
import { createBufferWatch } from "./buffer-watch.ts";
import { type ConversionInput, type ConversionResult, failureBecause } from "./run-conversion.ts";

export interface ThreadLimits {
  threads: number;
  /** For one conversion, from when a thread is free for it. */
  deadlineMs: number;
  /** For each thread. Its buffers may take as much again. */
  heapMb: number;
}

const IDLE_THREAD_MS = 30_000;
// Nearly all of a page's objects are garbage when it is done. In a large young generation they are never copied.
const YOUNG_HEAP_MB = 96;
// Transient, as nothing is wrong with the page: another worker can convert it.
export const CLOSED: Failure = { code: "unavailable", message: "The worker stopped before it had converted the page." };

/** A small buffer is a view of a shared one, all of which would be copied to the thread. */
function withOwnBytes({ source, options }: ConversionInput): ConversionInput {
  const { bytes } = source;
  return {
    source: fillsItsBuffer(bytes) ? source : { ...source, bytes: new Uint8Array(bytes) },
    options,
  };
}

/**
 * Runs groups of conversions on threads that start when needed and end when idle. Run at most `threads` groups at once.
 */
export function createThreadPool({ threads, deadlineMs, heapMb }: ThreadLimits) {
  let pool: Piscina<ConversionInput[], ConversionResult[]> | undefined;
  let isClosed = false;
  const buffers = createBufferWatch(() => pool?.threads ?? [], heapMb * 2 ** 20);

  async function start(): Promise<Piscina<ConversionInput[], ConversionResult[]>> {
    const { Piscina } = await import("piscina");
    if (isClosed) throw new Error("the pool is closed");
    pool ??= new Piscina<ConversionInput[], ConversionResult[]>({
      filename: new URL("./thread.ts", import.meta.url).href,
      workerData: getCompileCacheDir(),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxOldGenerationSizeMb: heapMb, maxYoungGenerationSizeMb: Math.min(YOUNG_HEAP_MB, heapMb / 4) },
      recordTiming: false,
    })
      // Only a thread that is idle reports here. Nothing is lost, and the next conversion starts a new one.
      .on("error", () => {});
    return pool;
  }

  return {
    /** A failure is the whole group's: its thread ran out of time or memory. */
    async run(inputs: ConversionInput[], unwanted: AbortSignal | undefined): Promise<ConversionResult[] | Failure> {
      if (isClosed || unwanted?.aborted) return CLOSED;
      const ending = new AbortController();
      const end = () => ending.abort();
      const timer = setTimeout(end, deadlineMs);
      const stopWatching = buffers.begin();
      unwanted?.addEventListener("abort", end);
      try {
        return await (pool ?? (await start())).run(inputs.map(withOwnBytes), { signal: ending.signal });
      } catch (error) {
        if (isClosed || unwanted?.aborted) return CLOSED;
        if (ending.signal.aborted) return failureBecause(`it took longer than ${deadlineMs / 1_000} seconds`);
        const isOutOfMemory = error instanceof Error && "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY";
        if (isOutOfMemory || buffers.claimEnded()) return failureBecause(`it needs more than ${heapMb} MB of memory`);
        return failureBecause(`its thread died (${messageOf(error)})`);
      } finally {
        clearTimeout(timer);
        unwanted?.removeEventListener("abort", end);
        stopWatching();
      }
    },

    async close(): Promise<void> {
      isClosed = true;
      await pool?.destroy();
    },
  };
}
