import { explanationOf, storedCounts } from "@longline/core";
import type { Runtime } from "../runtime/runtime.ts";
import type { Jobs } from "./types.ts";

export function createSkipped({ store }: Runtime<"results">): Jobs["skipped"] {
  return async (job, { reasons, limit }) => {
    const withHeld = job.kind === "crawl" && job.status === "completed";
    const rows = await store.results.readSkipExamples(job.id, { reasons, limit, withHeld });
    const examplesOf = (wanted: string) => rows.flatMap(({ reason, ...example }) => (reason === wanted ? example : []));
    return {
      skipped: storedCounts(job.report),
      ...explanationOf(job),
      examples: Object.fromEntries(reasons.map((name) => [name, examplesOf(name)])),
    };
  };
}
