import type { PageResult } from "@longline/core";
import type { Runtime } from "../runtime/runtime.ts";

const PER_READ = { limit: 100, maxBytes: 4 * 2 ** 20 };

/** A job's results from `from` on, a few megabytes at a time. It ends at what is stored now, or at `limit`. */
export async function* resultsOf(
  { store }: Runtime<"results">,
  jobId: string,
  { by, from, limit = Number.POSITIVE_INFINITY }: { by: "position" | "sequence"; from: number; limit?: number },
): AsyncIterable<PageResult[]> {
  for (let next = from, left = limit; left > 0; ) {
    const some = await store.results.readResults(jobId, {
      ...PER_READ,
      by,
      from: next,
      limit: Math.min(left, PER_READ.limit),
    });
    const last = some.at(-1);
    if (!last) return;
    yield some;
    next = last[by] + 1;
    left -= some.length;
  }
}
