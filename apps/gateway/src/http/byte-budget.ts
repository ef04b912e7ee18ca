import { LonglineError } from "@longline/core";

interface Waiter {
  bytes: number;
  admit(): void;
}

/** Bounds the memory that requests hold. One that does not fit waits its turn, with its body still unread. */
export function createByteBudget({ totalBytes, maxWaitMs }: { totalBytes: number; maxWaitMs: number }) {
  const waiting = new Set<Waiter>();
  let freeBytes = totalBytes;

  /** In order of arrival, so that small requests cannot starve a large one. */
  function admitWaiting(): void {
    for (const waiter of waiting) {
      if (waiter.bytes > freeBytes) return;
      freeBytes -= waiter.bytes;
      waiting.delete(waiter);
      waiter.admit();
    }
  }

  async function reserve(bytes: number, hangUp: AbortSignal): Promise<void> {
    const { promise, resolve, reject } = Promise.withResolvers<void>();
    const waiter = { bytes, admit: resolve };
    function giveUp(): void {
      if (!waiting.delete(waiter)) return;
      reject(
        new LonglineError(
          "unavailable",
          "The gateway is busy with other uploads or large requests. Try again shortly.",
        ),
      );
      admitWaiting();
    }
    const timer = setTimeout(giveUp, maxWaitMs);
    hangUp.addEventListener("abort", giveUp, { once: true });
    waiting.add(waiter);
    admitWaiting();
    await promise.finally(() => clearTimeout(timer));
  }

  return {
    async spend<Result>(bytes: number, hangUp: AbortSignal, work: () => Promise<Result>): Promise<Result> {
      await reserve(bytes, hangUp);
      try {
        return await work();
      } finally {
        freeBytes += bytes;
        admitWaiting();
      }
    },
  };
}
