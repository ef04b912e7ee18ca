import { DEFAULT_SCRAPE_OPTIONS, LonglineError, type ScrapeOptions } from "@longline/core";
import { awaitEnd, errorOf } from "../../jobs/await-end.ts";
import { submit } from "../../jobs/submit.ts";
import type { Caller } from "../../jobs/types.ts";
import { erase } from "../../jobs/zero-retention.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { MODEL_TOO_LATE } from "../enrich/drafts.ts";
import type { Answered, Questions } from "./questions.ts";

type AskOptions = Pick<ScrapeOptions, "llm" | "hidesMarkdown" | "timeoutMs" | "zeroDataRetention">;

/** The options of a request that also apply to a model call that is not about its pages. */
export const modelOnly = ({ llm, zeroDataRetention }: ScrapeOptions) => ({ llm: { own: llm?.own }, zeroDataRetention });

/**
 * Queues a question like any other work for a model, and waits for the answer. The job is then erased, unless a repeat
 * of the request with the same idempotency key may ask for the answer again.
 */
export async function askModel<Kind extends keyof Questions>(
  runtime: Runtime<"jobs" | "results" | "scrapes">,
  question: { kind: Kind } & Questions[Kind]["given"],
  { llm, hidesMarkdown, timeoutMs, zeroDataRetention }: AskOptions,
  requester: Caller,
): Promise<Answered<Questions[Kind]["gives"]>> {
  const deadline = performance.now() + timeoutMs;
  const caller = forStage(requester, "ask", zeroDataRetention);
  const scrape = { ...DEFAULT_SCRAPE_OPTIONS, llm, hidesMarkdown, zeroDataRetention: !caller.idempotency };
  const spec = { url: null, scrape, crawl: null, maxConcurrency: null };
  const task = { state: question, needs: "model" as const };
  const id = await submit(runtime, { kind: "ask", spec, pages: [], task, deadlineMs: timeoutMs }, caller);

  let isKept = false;
  try {
    const job = await awaitEnd(runtime, id, caller, { deadline, timeoutMessage: MODEL_TOO_LATE.message });
    if (job.failure?.code === "timeout") throw new LonglineError(MODEL_TOO_LATE.code, MODEL_TOO_LATE.message);
    const error = await errorOf(runtime, job);
    if (error) throw error;
    isKept = caller.idempotency !== undefined;
    return (await runtime.store.results.readOutput(id)) as Answered<Questions[Kind]["gives"]>;
  } finally {
    if (!isKept) await erase(runtime, id);
  }
}

/** One request may make several jobs, one for each stage. This gives the stage an idempotency key of its own. */
export function forStage({ idempotency, ...caller }: Caller, stage: string, retainsNothing = false): Caller {
  if (!idempotency || retainsNothing) return caller;
  return { ...caller, idempotency: { ...idempotency, route: `${idempotency.route} ${stage}` } };
}
